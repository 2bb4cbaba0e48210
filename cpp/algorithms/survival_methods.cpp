#include <cmath>

#include "algorithms/censored_mcem.h"
#include "algorithms/methods.h"
#include "algorithms/spline_em.h"
#include "algorithms/steps/step_methods.h"
#include "design/linear_predictors.h"
#include "families/censored/censored_model.h"
#include "families/censored/vanishing_scale.h"
#include "families/cure/cure_model.h"
#include "families/survival/step_model.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// A cure model may have several maxima, or one at infinity that a slow algorithm never sees.
Solution CompareWithNewton(const Likelihood& likelihood, Solution solution, double tolerance,
                           Warnings& warnings) {
  if (solution.status != Solution::Status::kConverged) return solution;
  const Solution newton = MaximiseByNewton(likelihood, likelihood.Start(), {});
  if (std::abs(newton.log_lik - solution.log_lik) > 1e-4 + 10 * tolerance) {
    warnings.Add("multiple-maxima",
                 Cat("The likelihood has several maxima: method \"newton\" finds a ",
                     newton.log_lik > solution.log_lik ? "higher" : "lower",
                     " one. The data barely tell short-term from long-term effects, so ",
                     "put each term in only one of the two formulas."));
  } else if (!newton.drift.empty()) {
    solution.drift = newton.drift;
    solution.status = Solution::Status::kDiverged;
  }
  return solution;
}

}  // namespace

void UseStepMethod(StepModel& model, ModelInput& input) {
  const ModelParts parts = model.parts();
  if (!IsStepMethod(input.spec.method) || parts.thresholds == nullptr) return;
  const ThresholdLikelihood& likelihood = *parts.thresholds;
  const auto transform = [&likelihood](const Vector& parameters) {
    const double* slopes = parameters.data() + likelihood.brackets().thresholds;
    return LogarithmicTransform(likelihood.link().logarithmic().value_or(kNaN),
                                LinearPredictors(likelihood.design(), slopes));
  };
  model.Use(StepMethod(input.spec.method,
                       {likelihood, likelihood.brackets(), parts.times->event, transform}));
}

void UseCureMethod(CureModel& model, ModelInput& input) {
  if (!IsStepMethod(input.spec.method)) return;
  const auto transform = [&model](const Vector& parameters) {
    return CureTransform(model.ShortTerm(parameters), model.LongTerm(parameters));
  };
  Algorithm algorithm = StepMethod(input.spec.method, {model.likelihood(), model.steps().brackets,
                                                       model.steps().event, transform});
  algorithm.solve = [&model, &input, solve = algorithm.solve](const SolverSettings& settings) {
    return CompareWithNewton(model.likelihood(), solve(settings), settings.tolerance,
                             input.warnings);
  };
  model.Use(std::move(algorithm));
}

void UseSplineEm(SmoothModel& model, ModelInput& input) {
  if (input.spec.method != "em") return;
  model.Use(
      {[&model](const SolverSettings& settings) { return MaximiseBySplineEm(model, settings); },
       FixedPointDefaults(),
       [&model](const Vector& parameters) { return LouisDerivatives(model, parameters); }});
}

void UseCensoredMcem(CensoredModel& model, ModelInput& input) {
  if (input.spec.method != "mcem") return;
  const CensoredLikelihood& likelihood = model.likelihood();
  const auto solve = [&likelihood](const SolverSettings& settings) {
    // With no maximum to reach, the draws would grow without end.
    Solution direct = MaximiseByNewton(likelihood, likelihood.Start(), {});
    if (ScaleVanishes(likelihood, direct.parameters)) return direct;
    return MaximiseByMcem(likelihood, settings);
  };
  model.Use({solve, CensoredMcemDefaults(),
             [&likelihood, seed = input.spec.seed](const Vector& parameters) {
               return LouisDerivatives(likelihood.data(), parameters, seed);
             }});
}

}  // namespace ogive
