#include "algorithms/category_scoring.h"

#include <cmath>

#include "likelihood/expected_information.h"
#include "solver/fixed_point.h"
#include "solver/stall_watch.h"

namespace ogive {

Solution SolveByScoring(const CategoricalLikelihood& likelihood, const std::string& stage,
                        const SolverSettings& settings) {
  StallWatch watch(settings);
  const auto step = [&](const Vector& parameters) {
    Derivatives derivatives = ExpectedDerivatives(likelihood, parameters);
    const auto factor = BorderedFactor::Of(std::move(derivatives.information));
    if (!factor) return parameters;
    const Vector change = factor->Solve(derivatives.gradient);
    const bool stalled = watch.HasStalled(Dot(change, derivatives.gradient));
    return stalled ? parameters : Moved(parameters, 1, change);
  };
  return IterateToMaximum(likelihood, {stage, step}, likelihood.Start(), settings);
}

}  // namespace ogive
