#include "likelihood/expected_information.h"

#include <cmath>

#include "likelihood/category_sums.h"
#include "likelihood/whole_row.h"

namespace ogive {

Derivatives ExpectedDerivatives(const CategoricalLikelihood& likelihood, const Vector& parameters) {
  Derivatives total(DenseShape(likelihood));
  if (const ThresholdLikelihood* plain = likelihood.plain(); plain && plain->Admits(parameters)) {
    SumOverCategories(*plain, parameters, nullptr, total);
    return total;
  }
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

}  // namespace ogive
