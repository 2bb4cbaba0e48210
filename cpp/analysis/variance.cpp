#include "analysis/variance.h"

#include "inference/quadratic_fit.h"
#include "inference/sandwich.h"
#include "inference/score_blocks.h"
#include "likelihood/expected_information.h"
#include "likelihood/whole_row.h"
#include "solver/bounded_step.h"

namespace ogive {
namespace {

using Result = std::optional<Covariance>;

Scores ScoresOf(const Model& model, const Vector& parameters) {
  const auto& other_equations = model.algorithm().scores;
  return other_equations ? other_equations(parameters) : model.ScoresAt(parameters);
}

Result Robust(const Result& bread, const std::function<Scores()>& scores, const Units& units) {
  if (!bread) return {};
  return Sandwich(*bread, scores(), units);
}

Result FromOuterProducts(const Model& model, const Solution& solution, Units units) {
  if (!solution.information || !solution.drift.empty() || solution.at_edge) return {};
  const size_t banded = solution.information->band().size();
  return OuterProduct(banded, solution.parameters.size() - banded,
                      ScoresByUnit(ScoresOf(model, solution.parameters), units));
}

Result Expected(const CategoricalLikelihood& likelihood, const Vector& parameters) {
  RequireFewCategories(likelihood.response(), "variance \"expected\"");
  return Covariance::Inverting(ExpectedDerivatives(likelihood, parameters).information);
}

// A parameter on its bound counts as known. Only a band has bounds.
Result Louis(const Model& model, const Vector& parameters) {
  const Derivatives found = model.algorithm().louis(parameters);
  const std::optional<NewtonStep> step = StepWithinBounds(
      found.information, found.gradient, parameters,
      found.information.band.size() > 0 ? model.likelihood().Bounds() : std::vector<Bound>());
  if (!step) return {};
  return Covariance(step->factor);
}

// Fails if sampling error cost a fit with a clear maximum its standard errors.
Result RequireSampled(Result covariance, const Solution& solution, const std::string& variance) {
  if (covariance || solution.status != Solution::Status::kConverged) return covariance;
  Fail(kBadOption, "The likelihood is too flat for variance ", Quote(variance),
       " to find its curvature by sampling. Use variance \"observed\".");
}

Result Compute(const Model& model, const Solution& solution, const ModelInput& input) {
  const std::string& variance = input.spec.variance;
  const Vector& parameters = solution.parameters;
  if (input.units && variance == "sandwich") {
    return Robust(
        model.Bread(solution), [&] { return ScoresOf(model, parameters); }, *input.units);
  }
  if (input.units) return FromOuterProducts(model, solution, *input.units);
  if (variance == "expected") return Expected(*model.parts().categories, parameters);
  if (variance == "louis") return RequireSampled(Louis(model, parameters), solution, variance);
  if (variance == "imputation") return model.algorithm().imputed(solution);
  if (variance == "quadratic-fit") {
    return RequireSampled(QuadraticFitCovariance(model.likelihood(), parameters, input.spec.seed),
                          solution, variance);
  }
  return model.Bread(solution);
}

}  // namespace

std::optional<Units> ReadUnitsIfNeeded(ModelInput& input) {
  const Spec& spec = input.spec;
  if (spec.frame.survey) return Units::OfSurvey(*spec.frame.survey, input.frame);
  if (spec.variance != "sandwich" && spec.variance != "outer-product") return {};
  return Units::Read(spec.cluster, spec.small_sample.value_or(false), input.frame);
}

void EstimateVariance(const Model& model, const Solution& solution, const ModelInput& input,
                      Fit& fit) {
  const double error_df = input.units ? input.units->error_df() : kInfinity;
  std::optional<Extension> extension = model.Extend(solution, input.units.has_value());
  fit.estimates = {solution.parameters, {}, error_df};
  if (extension) {
    extension->estimates.error_df = error_df;
    Result& joint = fit.extended.emplace(std::move(extension->estimates)).covariance;
    if (input.units && extension->scores && joint) {
      const bool is_net = extension->scores->blocks && extension->scores->blocks->is_net();
      joint = Sandwich(*joint, std::move(*extension->scores), *input.units);
      // Its net scores are the model's own, so there is no need to go through the rows again.
      if (is_net && input.spec.variance == "sandwich") {
        fit.estimates.covariance = joint->Part(0, 0, 0, solution.parameters.size());
        return;
      }
    }
  }
  fit.estimates.covariance = Compute(model, solution, input);
}

}  // namespace ogive
