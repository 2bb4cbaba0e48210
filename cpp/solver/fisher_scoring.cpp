#include "solver/fisher_scoring.h"

#include "core/error.h"
#include "solver/bounded_step.h"
#include "solver/fixed_point.h"

namespace ogive {

Solution MaximiseByScoring(
    const Likelihood& likelihood,
    const std::function<std::vector<SparseVector>(const Vector&)>& cluster_scores, Vector start,
    const SolverSettings& settings) {
  const std::vector<Bound> bounds = likelihood.Bounds();
  const auto step = [&](const Vector& parameters) {
    const std::vector<SparseVector> scores = cluster_scores(parameters);
    if (scores.size() <= parameters.size()) {
      Fail(kBadOption,
           "Method \"fisher-scoring\" needs more clusters than parameters, and there are ",
           scores.size(), " and ", parameters.size(), ". Use \"newton\".");
    }
    BorderedMatrix products({}, parameters.size());
    Vector gradient(parameters.size());
    for (const SparseVector& score : scores) {
      products.AddOuter(1, score);
      for (const auto& [index, value] : score) gradient[index] += value;
    }
    // Near a variance of zero every score in its loading vanishes, and the step would be unbounded.
    std::optional<NewtonStep> proposal;
    for (double ridge = 1e-8; ridge < 1e12 && !(proposal && MaxAbs(proposal->step) < 2);
         ridge *= 10) {
      for (size_t j = 0; j < parameters.size(); ++j) products(j, j) += ridge;
      proposal = StepWithinBounds(products, gradient, parameters, bounds);
    }
    return proposal ? Confined(Moved(parameters, 1, proposal->step), bounds) : parameters;
  };
  return IterateToMaximum(likelihood, {"Fisher scoring", step}, std::move(start), settings);
}

}  // namespace ogive
