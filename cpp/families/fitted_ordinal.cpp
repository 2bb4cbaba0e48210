#include "families/fitted_ordinal.h"

#include "numeric/elementary.h"

namespace ogive {
namespace {

BinaryCoding LoadCoding(const Fit& fit) {
  RequireIntact(fit.response.levels.size() >= 2);
  return BinaryCoding::Of(fit.spec.type, fit.response.levels.size() - 1);
}

OrdinalDesign LoadDesign(LawInput& input, const Value& designs, size_t cuts) {
  const Fit& fit = input.fit;
  const auto load = [&](std::string_view part, const OptionalText& formula) {
    Encoding encoding = input.LoadEncoding(designs[part], formula);
    DesignMatrix matrix = encoding.Apply(input.table);
    return Design{std::move(encoding), std::move(matrix)};
  };
  RequireIntact(!designs["location"].is_null());
  OrdinalDesign design{cuts, load("location", fit.spec.formula), load("nonParallel", {}),
                       load("scale", fit.spec.scale)};
  input.Claim(design.parameters());
  return design;
}

}  // namespace

FittedOrdinal::FittedOrdinal(LawInput& input, const Value& designs)
    : parameters_(input.parameters()),
      coding_(LoadCoding(input.fit)),
      link_(input.link),
      law_(MakeCutLaw(coding_, link_)),
      design_(LoadDesign(input, designs, coding_.cuts)) {
  if (!coding_.is_cumulative() || design_.is_parallel()) return;
  for (size_t row = 0; row < input.table.rows(); ++row) {
    crossed_.push_back(design_.Crosses(row, parameters_));
  }
}

Dual FittedOrdinal::Location(size_t row) const {
  if (std::isnan(design_.CutValue(row, 0, parameters_) + LogScale(row).value)) return kNaN;
  return design_.location.matrix.LinearPredictor(row, parameters_, design_.first_slope());
}

Dual FittedOrdinal::LogScale(size_t row) const {
  return design_.scale.matrix.LinearPredictor(row, parameters_, design_.first_scale());
}

Dual FittedOrdinal::Cut(size_t row, size_t cut) const {
  SparseVector weights;
  design_.AppendCut(row, cut, weights);
  return Dual::Linear(parameters_, weights);
}

Dual FittedOrdinal::Z(size_t row, size_t cut, const Dual& eta) const {
  const Dual gap = Cut(row, cut) - eta;
  return design_.has_scale() ? gap * Exp(-LogScale(row)) : gap;
}

// Each side of the range has its own digits.
Dual FittedOrdinal::LogOdds(size_t row, CategoryRange range, const Dual& eta) const {
  const double inverse_scale = std::exp(-LogScale(row).value);
  SparseVector slopes;
  const auto log_of = [&](CategoryRange part) {
    return Differentiate(row, part, eta.value, inverse_scale, slopes);
  };
  const double own = log_of(range);
  const size_t first_below = slopes.size();
  const double below = range.lowest > 0 ? log_of({0, range.lowest - 1}) : -kInfinity;
  const size_t first_above = slopes.size();
  const double above =
      range.highest < coding_.cuts ? log_of({range.highest + 1, coding_.cuts}) : -kInfinity;
  const double rest = LogSumExp(Dual(below), Dual(above)).value;
  if (!std::isfinite(own - rest)) return own - rest;
  for (size_t j = first_below; j < slopes.size(); ++j) {
    const double share = std::exp((j < first_above ? below : above) - rest);
    slopes[j].value = share == 0 ? 0 : -share * slopes[j].value;
  }
  return Chained(row, own - rest, slopes, eta);
}

Dual FittedOrdinal::Mean(size_t row, const Vector& values, const Dual& eta) const {
  const double inverse_scale = std::exp(-LogScale(row).value);
  // Measuring from a central value keeps a large origin out of the sums.
  const double centre = values[values.size() / 2];
  double mean = centre;
  SparseVector total(coding_.cuts);
  for (size_t cut = 0; cut < total.size(); ++cut) total[cut].index = cut;
  SparseVector slopes;
  for (size_t k = 0; k < values.size(); ++k) {
    slopes.clear();
    const double part =
        (values[k] - centre) *
        std::exp(Differentiate(row, CategoryRange::Only(k), eta.value, inverse_scale, slopes));
    if (part == 0) continue;
    mean += part;
    for (const auto& [cut, slope] : slopes) total[cut].value += part * slope;
  }
  return Chained(row, mean, total, eta);
}

double FittedOrdinal::Differentiate(size_t row, CategoryRange range, double eta,
                                    double inverse_scale, SparseVector& slopes) const {
  double value = 0;
  for (size_t factor = 0, factors = law_->CountFactors(range); factor < factors; ++factor) {
    const CutList cuts = law_->Cuts(range, factor);
    terms_.z.resize(cuts.size);
    for (size_t i = 0; i < cuts.size; ++i) {
      terms_.z[i] = (design_.CutValue(row, cuts[i], parameters_) - eta) * inverse_scale;
    }
    terms_.Clear();
    value += law_->LogFactor(range, factor, terms_);
    for (size_t i = 0; i < cuts.size; ++i) slopes.push_back({cuts[i], terms_.gradient[i]});
  }
  return value;
}

Dual FittedOrdinal::Chained(size_t row, double value, const SparseVector& slopes,
                            const Dual& eta) const {
  const Dual log_scale = LogScale(row);
  const double inverse_scale = std::exp(-log_scale.value);
  Dual result = value;
  SparseVector of_cut;
  double in_eta = 0;
  double in_log_scale = 0;
  for (const auto& [cut, slope] : slopes) {
    const double in_cut = slope * inverse_scale;
    of_cut.clear();
    design_.AppendCut(row, cut, of_cut);
    in_eta -= in_cut;
    in_log_scale -= in_cut * (Dot(of_cut, parameters_) - eta.value);
    for (const auto& [index, weight] : of_cut) result.gradient.push_back({index, in_cut * weight});
  }
  return std::move(result) + Chain({0, in_eta}, eta) + Chain({0, in_log_scale}, log_scale);
}

}  // namespace ogive
