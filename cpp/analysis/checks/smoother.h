// The mean of residuals as a function of something else, with a pointwise band.
#pragma once

#include "analysis/checks/observed.h"

namespace ogive {

struct Smoothed {
  Vector at;
  // Whether these are the means at each value, and not points on a curve.
  bool by_value = false;
  // One for each column.
  std::vector<Band> bands;
};

// A natural cubic spline with five knots at quantiles of x, by least squares. With `by_value`, or
// where x has few values, the mean at each. Errors allow for unequal variances, and for the
// clusters and the design of `seen`, for each of whose rows x and the columns have a value.
Smoothed SmoothAgainst(const Vector& x, const std::vector<Vector>& columns, const Observed& seen,
                       bool by_value, double level);
// The same on the scale of x's ranks, which suits times, since most of them are early.
Smoothed SmoothByRank(const Vector& x, const std::vector<Vector>& columns, const Observed& seen,
                      double level);

}  // namespace ogive
