// The regression M of a long band on the dense parameters, as covariance.h has it, changes little
// from row to row. A few of its rows, the knots, with straight lines between them, give nearly the
// same standard errors.
#pragma once

#include "numeric/matrix.h"

namespace ogive {

// A shorter band is not worth thinning.
inline constexpr size_t kLongBand = 5000;

// The knots, from the first row to the last. They move the standard error of any band parameter
// plus a function of the dense ones by less than 0.05%. `variances` are those of e, and `dense` is
// Cov(b).
Codes ChooseKnots(const Matrix& regression, const Vector& variances, const Matrix& dense);

// For each row, its variance in e plus that of (row - origin)' b, by way of such knots.
Vector VariancesByKnots(const Matrix& regression, Vector variances, const Matrix& dense,
                        const Vector& origin);

}  // namespace ogive
