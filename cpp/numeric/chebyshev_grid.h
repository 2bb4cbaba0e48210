#pragma once

#include <functional>

#include "numeric/chebyshev_points.h"

namespace ogive {

// Polynomials through the values of some smooth functions at Chebyshev's points in a box.
class ChebyshevGrid {
 public:
  // With `nodes` points along each of up to two sides.
  ChebyshevGrid(const Vector& low, const Vector& high, size_t nodes,
                const std::function<Vector(const Vector& place)>& functions);

  // `values` has room for each function's.
  void Evaluate(const Vector& place, Vector& values) const;

 private:
  std::vector<ChebyshevPoints> sides_;
  // For each function, its values, with the first side varying fastest.
  std::vector<Vector> values_;
  mutable std::vector<Vector> shares_;
};

}  // namespace ogive
