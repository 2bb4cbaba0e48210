#pragma once

#include "numeric/vector.h"

namespace ogive {

// Polynomial interpolation through the Chebyshev points of an interval, its ends included. The
// points of one degree are every other point of twice that degree.
class ChebyshevPoints {
 public:
  // Degree zero has the one point `low`.
  ChebyshevPoints(double low, double high, size_t degree);

  size_t size() const { return points_.size(); }
  double operator[](size_t j) const { return points_[j]; }

  // What each point's value contributes to the polynomial at x. `shares` has room for them.
  void Blend(double x, double* shares) const;
  // The size of the polynomial's last two Chebyshev coefficients, which is about its largest error
  // if the function is smooth. The values are `stride` apart.
  double Roughness(const double* values, size_t stride) const;

 private:
  Vector points_;
  Vector cosines_;
  // The barycentric weights: alternating signs, halved at the ends.
  Vector signs_;
};

}  // namespace ogive
