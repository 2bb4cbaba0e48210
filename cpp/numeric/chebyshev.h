#pragma once

#include <functional>

#include "numeric/matrix.h"

namespace ogive {

// Polynomials through the values of some smooth functions at Chebyshev's points in a box.
class ChebyshevGrid {
 public:
  // With `nodes` points along each of up to two sides.
  ChebyshevGrid(Vector low, Vector high, size_t nodes,
                const std::function<Vector(const Vector& place)>& functions);

  // `values` has room for each function's.
  void Evaluate(const Vector& place, Vector& values) const;

 private:
  // The share of each node along a side, by the barycentric formula.
  void Weigh(size_t side, const Vector& place) const;

  Vector low_;
  Vector high_;
  // From 0 to 1.
  Vector nodes_;
  // For each function, its values, with the first side varying fastest.
  std::vector<Vector> values_;
  mutable std::vector<Vector> shares_;
};

}  // namespace ogive
