#pragma once

#include <cstddef>

#include "numeric/vector.h"

namespace ogive {

// The B-splines of one degree on [low, high], whose ends are knots of full multiplicity. They are
// not negative, they add up to one, and at any point at most degree + 1 of them are not zero.
class BSplineBasis {
 public:
  // `interior` is in increasing order, strictly between the ends. A knot may repeat.
  BSplineBasis(size_t degree, double low, const Vector& interior, double high);

  size_t degree() const { return degree_; }
  // Interior knots + degree + 1.
  size_t size() const { return knots_.size() - degree_ - 1; }
  double low() const { return knots_.front(); }
  double high() const { return knots_.back(); }
  // With each end degree + 1 times. Function j is zero outside knots j to j + degree + 1.
  const Vector& knots() const { return knots_; }

  // Writes to `out` a derivative (0 for the values) of the degree + 1 functions that can be
  // non-zero at x, and returns the index of the first. A knot belongs to the piece on its right,
  // and the outermost pieces continue past the ends.
  size_t Evaluate(double x, size_t derivative, double* out) const;

 private:
  size_t degree_;
  Vector knots_;
};

}  // namespace ogive
