#pragma once

#include "numeric/vector.h"

namespace ogive {

// The polynomial through a function's values at Chebyshev's points in (0, 1), as a mixture of those
// values.
class Interpolation {
 public:
  explicit Interpolation(size_t count);

  size_t size() const { return points_.size(); }
  double point(size_t k) const { return points_[k]; }
  // Writes `factor` times the share of each point's value in the value at x.
  void WriteShares(double x, double factor, double* out) const;

 private:
  Vector points_;
  // Of the barycentric formula.
  Vector weights_;
};

}  // namespace ogive
