#pragma once

#include "likelihood/threshold_likelihood.h"

namespace ogive {

// Sums over every category of every row of a plain cumulative model, a block of rows at a time.
// Without `covariance` it gives the gradient and the expected information. Given the inverse of
// that, it gives the derivatives under Firth's penalty, as firth_likelihood.h has them. `total` has
// no band.
void SumOverCategories(const ThresholdLikelihood& likelihood, const Vector& parameters,
                       const Matrix* covariance, Derivatives& total);

}  // namespace ogive
