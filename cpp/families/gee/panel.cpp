// Optimise for balance.
#include "families/gee/panel.h"

#include <algorithm>
#include <cstring>
#include <tuple>

#include "design/cluster_weights.h"
#include "design/non_parallel.h"
#include "design/spline_call.h"

namespace ogive {
namespace {

constexpr size_t kMostOccasions = 50;
// A cluster of ordinal outcomes needs a dense factorisation of this order.
constexpr size_t kMostIndicators = 2000;

// The names are in the order of the enumeration.
template <class Enumeration>
Enumeration Enumerate(const std::string& name, const Strings& names) {
  return static_cast<Enumeration>(std::find(names.begin(), names.end(), name) - names.begin());
}

std::vector<Expression> ListOutcomes(const Expression& response) {
  if (response.is_call("Surv") || response.is_call("Interval")) {
    Fail(kBadFormula, "A gee needs outcomes that were observed, not ", Deparse(response),
         ". Use model \"censored\", \"survival\" or \"ordinal\", with \"cluster\".");
  }
  if (!response.is_call("cbind")) return {response};

  Strings names;
  for (const Expression& outcome : response.arguments) {
    if (!outcome.keyword.empty() || Contains(names, Label(outcome))) break;
    names.push_back(Label(outcome));
  }
  if (names.size() < std::max<size_t>(response.arguments.size(), 2)) {
    Fail(kBadFormula, "cbind() lists two or more different outcomes, as in cbind(y1, y2).");
  }
  return response.arguments;
}

}  // namespace

Panel::Panel(ModelInput& input)
    : family_(
          Enumerate<MeanFamily>(input.spec.family, {"gaussian", "binomial", "poisson", "ordinal"})),
      structure_(Enumerate<Structure>(input.spec.correlation,
                                      {"independence", "exchangeable", "ar1", "unstructured"})) {
  Frame& frame = input.frame;
  const std::vector<Expression> outcomes = ListOutcomes(input.formula.response);
  blocks_are_rows_ = outcomes.size() > 1 || structure_ == Structure::kIndependence;
  std::optional<Expression> time;
  if (input.spec.time) frame.Require(time.emplace(Expression::ColumnNamed(*input.spec.time)));
  std::vector<OrdinalTerms> terms;
  for (const Expression& outcome : outcomes) {
    frame.Require(outcome);
    OrdinalTerms& own = terms.emplace_back(OrdinalTerms{.location = input.formula.right});
    own.non_parallel = ReadNonParallel(input.spec.non_parallel, own.location);
    for (Expression& variable : own.location.variables) {
      variable = SplineForOutcome(variable, terms.size() - 1, outcomes.size());
    }
    RequireTerms(own.location, frame);
  }

  weights_ = &frame.weights();
  for (size_t k = 0; k < outcomes.size(); ++k) {
    marginals_.emplace_back(family_, outcomes[k], terms[k], input, k == 0 ? 0 : mean_parameters());
  }
  units_ = Units::Read(input.spec.cluster, /*small_sample=*/false, frame);
  if (blocks_are_rows_) {
    ArrangeRows();
  } else {
    cluster_weights_ = ReadClusterWeights(input.spec.cluster.value_or(""), units_.clusters,
                                          units_.distinct, frame);
    ArrangeClusters(time, frame);
  }
  CheckSizes();
}

void Panel::ArrangeRows() {
  for (size_t row = 0; row < weights().size(); ++row) {
    for (size_t k = 0; k < marginals_.size(); ++k) observations_.push_back({row, k, k, 1});
    starts_.push_back(observations_.size());
  }
  largest_block_ = static_cast<double>(marginals_.size());
  Strings names;
  for (const Marginal& marginal : marginals_) names.push_back(marginal.name());
  occasions_ = Levels(std::move(names));
}

Codes Panel::ReadOccasions(const Expression& time, Frame& frame) {
  const Column column = frame.Take(time);
  Factor factor = frame.Categorise(time, column, /*complete=*/true);
  const bool ordered = !column.is_text || column.ordered || frame.DeclaredLevels(time) != nullptr;
  if (structure_ == Structure::kAr1 && !ordered && factor.levels.size() > 2) {
    Fail(kAmbiguous, "The order of the times in ", Quote(column.name), " is unknown. They are ",
         QuotedList(factor.levels.Labels()), ". List them in order in the option \"levels\".");
  }
  occasions_ = std::move(factor.levels);
  return std::move(factor.codes);
}

void Panel::ArrangeClusters(const std::optional<Expression>& time, Frame& frame) {
  const bool timed = structure_ != Structure::kExchangeable;

  const size_t rows = frame.rows();
  const Codes occasion = timed && time ? ReadOccasions(*time, frame) : Codes(rows);
  const Vector copies = cluster_weights_.empty() ? weights() : Vector(rows, 1);
  cluster_weights_.resize(units_.distinct, 1);
  const auto unusable = RowsWhere(
      rows, [&](size_t row) { return copies[row] != (timed ? 1 : std::floor(copies[row])); });
  if (!unusable.empty()) {
    Fail(kBadValue, "The weight is not ", timed ? "1" : "a whole number", " in ",
         frame.NameRows(unusable), ". A weight repeats a row within its cluster",
         timed ? ", which has one row for each time" : "", ". To count whole clusters, give each ",
         "one row and list its outcomes in cbind(); or use correlation \"independence\".");
  }
  for (size_t row = 0; row < rows; ++row) {
    observations_.push_back({row, 0, static_cast<size_t>(occasion[row]), copies[row]});
  }
  const Codes& cluster = units_.clusters;
  const auto place = [&](const Observation& item) {
    return std::tuple(cluster[item.row], item.occasion, item.row);
  };
  std::sort(observations_.begin(), observations_.end(),
            [&](const Observation& a, const Observation& b) { return place(a) < place(b); });
  double size = 0;
  for (size_t i = 0; i < rows; ++i) {
    const size_t row = observations_[i].row;
    largest_block_ = std::max(largest_block_, size += observations_[i].copies);
    if (i + 1 == rows || cluster[observations_[i + 1].row] != cluster[row]) {
      starts_.push_back(i + 1);
      size = 0;
    } else if (timed && time && observations_[i + 1].occasion == observations_[i].occasion) {
      frame.RejectRows({row, observations_[i + 1].row}, Label(*time), "is the same",
                       "They are in one cluster, which may have one row for each time.");
    }
  }
}

void Panel::CheckSizes() const {
  if (structure_ != Structure::kIndependence && largest_block_ < 2) {
    Fail(kNoVariation, "Every cluster has one row, so there is no correlation to estimate. Check ",
         "\"cluster\", or use correlation \"independence\".");
  }
  if (structure_ == Structure::kUnstructured && occasions_.size() > kMostOccasions) {
    Fail(kTooLarge, "An unstructured correlation may have ", kMostOccasions, " times or outcomes, ",
         "and this has ", occasions_.size(), ". Use \"ar1\" or \"exchangeable\".");
  }
  for (size_t b = 0; b < blocks() && family_ == MeanFamily::kOrdinal; ++b) {
    if (block(b).size() * width() <= kMostIndicators) continue;
    Fail(kTooLarge, "A cluster has ", block(b).size(), " rows. With ", width() + 1, " categories, ",
         "a working association allows ", kMostIndicators / width(), ". Use \"independence\".");
  }
}

size_t Panel::association_parameters() const {
  if (structure_ == Structure::kIndependence) return 0;
  if (structure_ != Structure::kUnstructured) return 1;
  return occasions_.size() * (occasions_.size() - 1) / 2;
}

bool Panel::Recall(const Vector& parameters) const {
  constexpr size_t kMostKept = 1000000;
  const size_t rows = weights().size();
  if (width() > 1 && rows > kMostKept / width()) return false;
  // NaN must match too, or every block would start afresh.
  if (parameters.size() == kept_at_.size() &&
      std::memcmp(parameters.data(), kept_at_.data(), parameters.size() * sizeof(double)) == 0)
    return true;
  kept_objectives_.resize(rows * marginals_.size());
  kept_components_.resize(kept_objectives_.size() * width());
  for (size_t k = 0; k < marginals_.size(); ++k) {
    marginals_[k].AtEveryRow(parameters, &kept_components_[k * rows], &kept_objectives_[k * rows]);
  }
  kept_at_ = parameters;
  return true;
}

double Panel::At(Block block, const Vector& parameters, const Vector& dispersions,
                 std::vector<Component>& components) const {
  components.resize(block.size() * width());
  const bool is_kept = Recall(parameters);
  double total = 0;
  for (size_t i = 0; i < block.size(); ++i) {
    const auto& [row, outcome, occasion, copies] = block[i];
    const size_t place = outcome * weights().size() + row;
    Component* out = &components[i * width()];
    for (size_t s = 0; is_kept && s < width(); ++s) out[s] = kept_components_[place * width() + s];
    const double own =
        is_kept ? kept_objectives_[place] : marginals_[outcome].At(row, parameters, out);
    total += copies * own / dispersions[outcome];
  }
  return total;
}

}  // namespace ogive
