#include "algorithms/category_scoring.h"

#include <cmath>

#include "likelihood/whole_row.h"
#include "solver/fixed_point.h"

namespace ogive {

Derivatives ExpectedDerivatives(const CategoricalLikelihood& likelihood, const Vector& parameters) {
  Derivatives total(DenseShape(likelihood));
  for (WholeRow row(likelihood, parameters); row.Next(); row.AddTo(total)) {
    const CategoryRange observed = row.observed();
    for (size_t k = 0; k < likelihood.response().categories(); ++k) {
      const bool is_observed = k == observed.lowest;
      const CategoryRange cell = is_observed ? observed : CategoryRange::Only(k);
      k = cell.highest;
      const double log_probability = row.Differentiate(cell, /*curvature=*/false);
      // Where curves cross, a cell has no probability and so no information.
      if (!std::isfinite(log_probability)) continue;
      if (is_observed) row.AddToGradient(1, row.piece().gradient);
      const double probability = std::exp(log_probability);
      if (probability > 0) row.AddOuterToHessian(-probability, row.piece().gradient);
    }
  }
  return total;
}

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
