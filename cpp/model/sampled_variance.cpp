#include "model/sampled_variance.h"

#include "solver/bounded_step.h"

namespace ogive {

VarianceMethod LouisVariance(const Likelihood& likelihood,
                             std::function<Derivatives(const Vector& parameters)> estimate) {
  return {"louis", [&likelihood, estimate = std::move(estimate)](const Solution& solution) {
            const Derivatives found = estimate(solution.parameters);
            const std::optional<NewtonStep> step = StepWithinBounds(
                found.information, found.gradient, solution.parameters, likelihood.Bounds());
            std::optional<Covariance> covariance;
            if (step) covariance.emplace(step->factor);
            return RequireSampled(std::move(covariance), solution, "louis");
          }};
}

std::optional<Covariance> RequireSampled(std::optional<Covariance> covariance,
                                         const Solution& solution, std::string_view variance) {
  if (covariance || solution.status != Solution::Status::kConverged) return covariance;
  Fail(kBadOption, "The likelihood is too flat for variance ", Quote(variance),
       " to find its curvature by sampling. Use variance \"observed\".");
}

}  // namespace ogive
