#include "layers/frailty/frailty_units.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ogive {
namespace {

RandomStructure OneForEachRow(size_t rows, size_t first_loading) {
  GroupingFactor factor{.name = "(row)", .effects = {0, 1}};
  factor.groups.codes.resize(rows);
  std::iota(factor.groups.codes.begin(), factor.groups.codes.end(), 0);
  return {.factors = {factor},
          .columns = {Vector(rows, 1)},
          .loadings = {{0, 0, 0}},
          .first_loading = first_loading};
}

}  // namespace

FrailtyUnits::FrailtyUnits(const ModelParts& base, const std::vector<RandomTerm>& shared,
                           ModelInput& input)
    : rows(*base.rows),
      distribution(input.spec.random.value_or(RandomSpec()).distribution),
      kind(FrailtyKindNamed(distribution)),
      structure(shared.empty() ? OneForEachRow(rows.rows(), rows.Shape().size())
                               : BuildRandomStructure(shared, "unstructured", 1,
                                                      rows.Shape().size(), input.frame)),
      count(is_shared() ? factor().groups.size() : rows.rows()) {
  const RandomSpec random = input.spec.random.value_or(RandomSpec());
  if (random.size) fixed_size = std::isnan(*random.size) ? std::nullopt : random.size;
  if (random.classes) {
    classes = *random.classes;
    fixed_size.reset();
    structure.factors[0].effects.size = classes - 1;
    for (size_t step = 1; step + 1 < classes; ++step) structure.loadings.push_back({0, 0, step});
  }
  const SurvivalResponse* times = base.times;
  if (times == nullptr) RejectSingleObservations(structure, input.frame);
  if (times != nullptr && !times->entry.empty())
    truncation = input.traits.selects_entrants ? "marginal" : "conditional";

  if (truncation == "marginal") {
    AddTerms(Cluster::Selection::kWithoutEntry, times);
    AddTerms(Cluster::Selection::kEntrySurvival, times);
  } else {
    AddTerms(Cluster::Selection::kAll, times);
  }
  // A model of times that has no link is one of proportional hazards.
  const bool hazards =
      times != nullptr && (!input.spec.link || MakeLink(input.link())->logarithmic() == 0);
  const bool densities = hazards && times->upper.empty() && base.has_densities;
  for (FrailtyTerm& term : terms) {
    term.is_proportional =
        hazards && kind != FrailtyKind::kBinary && (densities || term.events == 0);
    for (const PieceId& piece : term.cluster.pieces())
      term.is_proportional &= base.averaged.empty() || !base.averaged[piece.row];
    is_proportional &= term.is_proportional;
  }
  if (kind == FrailtyKind::kBinary) two_classes = TwoClassSum::Of(*this);
}

void FrailtyUnits::AddTerms(Cluster::Selection selection, const SurvivalResponse* times) {
  const RowsByLevel members(factor().groups.codes, count);
  const bool is_entry = selection == Cluster::Selection::kEntrySurvival;
  for (size_t unit = 0; unit < count; ++unit) {
    FrailtyTerm term{Cluster(rows, structure, members[unit], selection), unit,
                     static_cast<size_t>(members[unit][0]), is_entry ? -1.0 : 1.0};
    if (is_entry && term.cluster.size() == 0) continue;
    // A row of weight w is w subjects: each with a frailty, or all sharing their cluster's.
    if (!is_shared()) {
      term.cluster.DivideWeights(rows.weights()[unit]);
      term.count *= rows.weights()[unit];
    }
    for (size_t i = 0; times != nullptr && i < term.cluster.size(); ++i) {
      const PieceId& piece = term.cluster.pieces()[i];
      if (piece.index == 0) term.events += term.cluster.weights()[i] * times->event[piece.row];
    }
    terms.push_back(std::move(term));
  }
}

bool FrailtyUnits::Admits(const Vector& parameters) const {
  const double* steps = parameters.data() + structure.first_loading;
  return fixed_size ||
         std::all_of(steps, steps + classes - 1, [](double step) { return step > 0; });
}

void FrailtyUnits::AppendClasses(double span, Vector& parameters) const {
  if (fixed_size) return;
  const auto steps = static_cast<double>(classes - 1);
  parameters.insert(parameters.end(), classes - 1, span / steps);
  parameters.insert(parameters.end(), classes - 2, std::log(3 / steps));
}

FittedClasses FrailtyUnits::Classes(const Vector& parameters) const {
  if (fixed_size) return {.steps = {*fixed_size}};
  return FittedClasses::Estimated(classes, parameters, structure.first_loading);
}

std::vector<size_t> FrailtyUnits::Disagreement(
    const std::function<double(size_t row)>& value) const {
  for (size_t row = 0; row < rows.rows(); ++row) {
    const size_t first = terms[factor().groups.codes[row]].row();
    if (value(row) != value(first)) return {first, row};
  }
  return {};
}

}  // namespace ogive
