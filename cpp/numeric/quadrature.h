#pragma once

#include <cstdint>

#include "numeric/matrix.h"

namespace ogive {

// An expectation as a weighted sum: E f(x) is about the sum of exp(log_weights[k]) f(nodes.row(k)).
struct Rule {
  size_t size() const { return nodes.rows(); }
  size_t dimension() const { return nodes.columns(); }

  Matrix nodes;
  Vector log_weights;
};

// For a standard normal x; exact for polynomials of degree below 2 * points.
Rule GaussHermite(size_t points);
// The same for x uniform on [-1, 1].
Rule GaussLegendre(size_t points);
// Every combination of a one-dimensional rule, less the corners whose weight cannot matter.
Rule ProductRule(const Rule& line, size_t dimension);
// For a standard normal x in many dimensions: scrambled Halton points with their mirror images,
// adjusted to have exactly the right mean and covariance. `size` is even and over 2 * dimension.
Rule QuasiRandomNormal(size_t size, size_t dimension, uint64_t seed);

}  // namespace ogive
