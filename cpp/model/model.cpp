#include "model/model.h"

#include <cmath>

#include "inference/score_blocks.h"
#include "likelihood/sorted_rows.h"
#include "likelihood/threshold_likelihood.h"
#include "response/competing_events.h"
#include "solver/newton.h"
#include "solver/warm_start.h"

namespace ogive {

ModelInput::ModelInput(const Table& table, const Description& described, Monitor given_monitor,
                       DesignMemory memory, const std::optional<Weights>& weights)
    : spec(described.spec),
      traits(described.traits),
      facts(described.outline.facts),
      designs(std::move(memory)),
      formula(ParseFormula(
          spec.formula,
          WithoutCompetingColumns(Frame::DotColumns(table, spec.frame, {spec.cluster, spec.time}),
                                  spec.competing))),
      frame(table, spec.frame, warnings, weights),
      monitor(std::move(given_monitor)) {
  frame.Remember(designs);
  if (spec.cluster) frame.Require(Expression::ColumnNamed(*spec.cluster));
}

Model::Model()
    : algorithm_{[this](const SolverSettings& settings) {
        const ThresholdLikelihood* plain = parts().thresholds;
        if (plain == nullptr) return MaximiseByNewton(likelihood(), likelihood().Start(), settings);
        Vector start = WarmStart(*plain);
        const auto sorted = WithSortedRows(*plain);
        return MaximiseByNewton(sorted ? *sorted : *plain, std::move(start), settings);
      }} {}

Solution Model::SolveFrom(Vector start, const Penalty& penalty,
                          const SolverSettings& settings) const {
  return MaximiseFrom(likelihood(), penalty, std::move(start), settings);
}

Scores Model::ScoresAt(const Vector& parameters) const {
  const ModelParts own = parts();
  Scores scores = RowScores(*own.rows, parameters);
  if (own.thresholds == own.rows)
    scores.blocks = ScoreBlocks::OfThresholds(*own.thresholds, parameters);
  return scores;
}

std::optional<Covariance> Model::Bread(const Solution& solution) const {
  if (!solution.information) return {};
  return Covariance(*solution.information);
}

std::optional<Extension> Model::Extend(const Solution& /*solution*/, bool /*with_scores*/) const {
  return {};
}

Dual Model::ErrorVariance(const Vector& /*parameters*/, const Spec& spec) const {
  return spec.link && !spec.scale ? VarianceOf(*MakeLink(*spec.link)) : kNaN;
}

ScoreTests Model::TestParallel(const Solution& /*solution*/, ModelInput& input) const {
  Fail(kInternal, "testParallel was offered for ", input.traits.name, ", which has none.");
}

void AppendSlopes(const Coefficient& like, const Encoding& encoding, const Vector& parameters,
                  size_t first, std::vector<Coefficient>& out) {
  for (size_t j = 0; j < encoding.size(); ++j) {
    const bool is_intercept = encoding.columns[j].is_intercept();
    // A unit step in one column of a spline compares no two rows.
    bool has_ratio = !is_intercept;
    for (const size_t v : encoding.columns[j].variables)
      has_ratio &= !encoding.variables[v].is_curve();
    out.push_back({like.part, like.category, encoding.ColumnName(j),
                   encoding.Coefficient(j, parameters, first), has_ratio ? like.ratio : "",
                   is_intercept ? "" : encoding.TermName(j)});
  }
}

Baseline ReportBand(std::string kind, Headings at, const Dual& shift, const Estimates& estimates) {
  Vector values(estimates.parameters.data(), estimates.parameters.data() + at.size());
  for (double& value : values) value += shift.value;
  Vector errors(at.size(), kNaN);
  if (estimates.covariance) errors = estimates.covariance->BandVariances(shift.gradient);
  for (double& error : errors) error = std::sqrt(error);
  return {std::move(kind), std::move(at), std::move(values), std::move(errors)};
}

}  // namespace ogive
