// Optimise for speed.
#include "numeric/dot_tile.h"

#include "numeric/simd.h"

namespace ogive {

DotTile DotsOf(const double* left0, const double* left1, const std::array<const double*, 4>& right,
               size_t begin, size_t end) {
  std::array<simd::Pair, 4> sums0{};
  std::array<simd::Pair, 4> sums1{};
  const std::array<const double*, 4> x = right;
  size_t i = begin;
  for (; i + 2 <= end; i += 2) {
    const simd::Pair a0 = simd::Load(left0 + i);
    const simd::Pair a1 = simd::Load(left1 + i);
#pragma GCC unroll 4
    for (size_t b = 0; b < 4; ++b) {
      const simd::Pair values = simd::Load(x[b] + i);
      sums0[b] += a0 * values;
      sums1[b] += a1 * values;
    }
  }
  DotTile dots;
#pragma GCC unroll 4
  for (size_t b = 0; b < 4; ++b) {
    dots[0][b] = simd::Total(sums0[b]) + (i < end ? left0[i] * x[b][i] : 0);
    dots[1][b] = simd::Total(sums1[b]) + (i < end ? left1[i] * x[b][i] : 0);
  }
  return dots;
}

void AddLowerProducts(const Matrix& left, const Matrix& right, size_t length, Matrix& out) {
  const size_t last = left.rows() - 1;
  for (size_t i = 0; i < left.rows(); i += 2) {
    const size_t next = std::min(i + 1, last);
    for (size_t j = 0; j <= next; j += 4) {
      const DotTile dots = DotsOf(left.row(i), left.row(next), FourRows(right, j), 0, length);
      for (size_t a = i; a <= next; ++a) {
        for (size_t b = j; b <= std::min(j + 3, a); ++b) out(a, b) += dots[a - i][b - j];
      }
    }
  }
}

}  // namespace ogive
