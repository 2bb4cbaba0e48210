#pragma once

#include <algorithm>
#include <array>

#include "numeric/matrix.h"

namespace ogive {

using DotTile = std::array<std::array<double, 4>, 2>;

// The dot products of two vectors with four, over the entries from `begin` to `end`. Six loads feed
// eight products, which is about three times as fast as taking them one at a time.
DotTile DotsOf(const double* left0, const double* left1, const std::array<const double*, 4>& right,
               size_t begin, size_t end);

// The rows from `first`, with the last repeated where there are too few.
inline std::array<const double*, 4> FourRows(const Matrix& matrix, size_t first) {
  const auto row = [&](size_t k) { return matrix.row(std::min(first + k, matrix.rows() - 1)); };
  return {row(0), row(1), row(2), row(3)};
}

// Adds the lower triangle of left right' to `out`, using the first `length` columns of each.
void AddLowerProducts(const Matrix& left, const Matrix& right, size_t length, Matrix& out);

}  // namespace ogive
