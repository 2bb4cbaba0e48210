#include "analysis/fitting.h"

#include "analysis/smooth_curves.h"
#include "analysis/variance.h"
#include "inference/diagnosis.h"
#include "likelihood/categorical_likelihood.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

Description Accepted(Description description) {
  if (description.conflicts.empty()) return description;
  const Conflict& conflict = description.conflicts.front();
  Fail(conflict.kind == Conflict::Kind::kFormula ? kBadFormula : kBadOption, conflict.reason);
}

// Whatever takes the rows to be independent is withdrawn.
void ReportSurvey(const SurveyDesign& design, Fit& fit) {
  fit.survey = {static_cast<double>(design.strata.size()), static_cast<double>(design.clusters()),
                design.df()};
  fit.clusters.reset();
  if (fit.qic) fit.qic = kNaN;
  fit.random_test.reset();
  if (fit.frailty) fit.frailty->covariate_test.reset();
  if (fit.baseline && fit.baseline->spline) fit.baseline->spline->criterion.clear();
}

}  // namespace

Description DescribeHopefully(const Spec& spec) {
  Outline outline = Outline::Of(spec);
  outline.facts = {.incomplete = false};
  Description if_complete = Describe(spec, outline);
  if (if_complete.conflicts.empty()) return if_complete;
  outline.facts.incomplete = true;
  return Accepted(Describe(spec, outline));
}

Fitting::Fitting(const Table& table, const Spec& spec, const Monitor& monitor)
    : knots_(table, spec, monitor),
      description_(DescribeHopefully(stated())),
      input_(table, description_, monitor) {
  Build();
}

Fitting::Fitting(const Table& table, const Frozen& frozen, const std::optional<Weights>& weights,
                 const Monitor& monitor)
    : knots_(table, frozen.spec, monitor),
      description_(DescribeHopefully(stated())),
      input_(table, description_, monitor, {frozen.encodings, /*frozen=*/true}, weights) {
  Build();
  input_.frame.predictor_summaries() = frozen.predictors;
}

void Fitting::Build() {
  if (input_.spec.missing == "impute") {
    Fail(kBadOption,
         "This call works on one set of data, and imputation makes many. It is for fit, ",
         "averages, testTerms and marginalEffects. Set \"missing\" to \"drop\" to use the complete "
         "rows.");
  }
  model_ = BuildModel(input_);
  Outline outline = description_.outline;
  outline.facts = input_.facts;
  description_ = Accepted(Describe(stated(), outline));
  const Spec& spec = input_.spec = description_.spec;
  input_.traits = description_.traits;
  input_.units = ReadUnitsIfNeeded(input_);

  settings_ = model_->algorithm().defaults;
  settings_.tolerance = spec.tolerance.value_or(settings_.tolerance);
  settings_.max_iterations = spec.max_iterations.value_or(settings_.max_iterations);
  settings_.accelerate = spec.accelerate.value_or(settings_.accelerate);
  settings_.monitor = input_.monitor;
  settings_.seed = spec.seed;
}

void Fitting::Require(const std::string& call) const {
  const std::string obstacle = ObstacleTo(description_, call);
  if (!obstacle.empty()) Fail(kBadOption, obstacle);
}

Frozen Fitting::Freeze() {
  Frozen frozen{stated(), input_.designs.encodings, input_.frame.predictor_summaries()};
  model_->Freeze(frozen.spec);
  return frozen;
}

bool Fitting::WouldFirthHelp() const {
  const CategoricalLikelihood* categories = model_->parts().categories;
  if (categories != nullptr && categories->response().categories() > Levels::kMostListed)
    return false;
  Spec penalised = stated();
  penalised.penalty = "firth";
  return input_.spec.penalty != "firth" &&
         Describe(penalised, description_.outline).conflicts.empty();
}

Fit Fitting::Report(Solution solution, const std::function<void(Fit&)>& pool) {
  Frame& frame = input_.frame;
  Fit fit{.spec = input_.spec,
          .traits = input_.traits,
          .log_lik = solution.log_lik,
          .df = static_cast<double>(solution.parameters.size()),
          .nobs = frame.total_weight(),
          .rows_given = frame.table().rows(),
          .rows_used = frame.rows(),
          .rows_in_subset = frame.rows_in_subset(),
          .dropped_rows = std::to_string(frame.DroppedChecksum()),
          .converged = solution.status == Solution::Status::kConverged,
          .iterations = solution.iterations,
          .trace = solution.trace,
          .inner_trace = solution.inner_trace,
          .monte_carlo = solution.monte_carlo,
          .knot_search = knots_.search()};
  EstimateVariance(*model_, solution, input_, fit);
  solution.information.reset();
  if (pool) pool(fit);

  const std::vector<Coefficient> coefficients = model_->Coefficients(fit.estimates.parameters);
  Diagnose(solution, coefficients, input_.warnings, !solution.drift.empty() && WouldFirthHelp());
  for (const Coefficient& coefficient : coefficients) {
    fit.coefficients.push_back(WaldRow::Of(coefficient, fit.estimates, fit.spec.level));
    // No test between fits holds a threshold at zero, and each involves every slope.
    fit.gradients.push_back(
        coefficient.part == "threshold" ? SparseVector() : Merged(coefficient.estimate.gradient));
  }
  fit.predictors = frame.predictor_summaries();
  if (input_.units && !input_.units->clusters.empty()) fit.clusters = input_.units->count;
  model_->Report(fit, input_.warnings);
  if (input_.units && input_.units->survey) ReportSurvey(*input_.units->survey, fit);
  if (!input_.designs.frozen) fit.smooths = TraceSmooths(fit, frame, coefficients);
  fit.nesting = model_->DescribeNesting();
  fit.warnings = input_.warnings;
  return fit;
}

}  // namespace ogive
