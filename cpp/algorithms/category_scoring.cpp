#include "algorithms/category_scoring.h"

#include <cmath>

#include "likelihood/expected_information.h"
#include "solver/fixed_point.h"

namespace ogive {

Solution SolveByScoring(const CategoricalLikelihood& likelihood, const std::string& stage,
                        const SolverSettings& settings) {
  const auto step = [&](const Vector& parameters) {
    Derivatives derivatives = ExpectedDerivatives(likelihood, parameters);
    const auto factor = BorderedFactor::Of(std::move(derivatives.information));
    return factor ? Moved(parameters, 1, factor->Solve(derivatives.gradient)) : parameters;
  };
  return IterateToMaximum(likelihood, {stage, step}, likelihood.Start(), settings);
}

}  // namespace ogive
