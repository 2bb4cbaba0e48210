// Optimise for speed.
//
// Eigen has no vector code for WebAssembly, where these are several times as fast.
#include "numeric/dense_algebra.h"

#include <algorithm>
#include <cmath>

#include "numeric/dot_tile.h"

namespace ogive {
namespace {

// Solves L x = b in place, in the entries from `begin` to `end`. Those before `first` are zero,
// and the rest before `begin` are solved.
void Substitute(const Matrix& lower, size_t first, size_t begin, size_t end, double* x) {
  for (size_t j = begin; j < end; ++j) {
    x[j] = (x[j] - Dot(lower.row(j) + first, x + first, j - first)) / lower(j, j);
  }
}

// The same for two vectors, in the entries from `first`.
void SubstituteTwo(const Matrix& lower, size_t first, size_t end, double* x0, double* x1) {
  size_t j = first;
  for (; j + 4 <= end; j += 4) {
    DotTile dots = DotsOf(x0, x1, FourRows(lower, j), first, j);
    for (size_t b = 0; b < 4; ++b) {
      const double* row = lower.row(j + b);
      for (size_t k = j; k < j + b; ++k) {
        dots[0][b] += row[k] * x0[k];
        dots[1][b] += row[k] * x1[k];
      }
      const double reciprocal = 1 / row[j + b];
      x0[j + b] = (x0[j + b] - dots[0][b]) * reciprocal;
      x1[j + b] = (x1[j + b] - dots[1][b]) * reciprocal;
    }
  }
  Substitute(lower, first, j, end, x0);
  Substitute(lower, first, j, end, x1);
}

// L'⁻¹, whose row j solves L x = e[j].
Matrix InverseUpper(const Matrix& lower) {
  const size_t size = lower.rows();
  Matrix upper(size, size);
  for (size_t j = 0; j < size; ++j) upper(j, j) = 1;
  for (size_t j = 0; j + 1 < size; j += 2) {
    SubstituteTwo(lower, j, size, upper.row(j), upper.row(j + 1));
  }
  if (size % 2 != 0) upper(size - 1, size - 1) /= lower(size - 1, size - 1);
  return upper;
}

}  // namespace

std::optional<Cholesky> Cholesky::Of(Matrix symmetric) {
  const size_t size = symmetric.rows();
  for (size_t i = 0, solved = 0; i < size; ++i) {
    double* row = symmetric.row(i);
    if (i % 2 == 0) {
      solved = i + 1 < size ? i : 0;
      if (solved > 0) SubstituteTwo(symmetric, 0, solved, row, symmetric.row(i + 1));
    }
    Substitute(symmetric, 0, solved, i, row);
    const double pivot = row[i] - Dot(row, row, i);
    if (!(pivot > 0) || std::isinf(pivot)) return {};
    row[i] = std::sqrt(pivot);
    std::fill(row + i + 1, row + size, 0.0);
  }
  return Cholesky(std::move(symmetric));
}

Vector Cholesky::Solve(Vector right) const {
  Substitute(lower_, 0, 0, right.size(), right.data());
  for (size_t j = right.size(); j-- > 0;) {
    right[j] /= lower_(j, j);
    AddScaled(-right[j], lower_.row(j), right.data(), j);
  }
  return right;
}

Matrix Cholesky::InverseLower() const {
  Matrix inverse = InverseUpper(lower_);
  for (size_t i = 0; i < inverse.rows(); ++i) {
    for (size_t j = 0; j < i; ++j) std::swap(inverse(i, j), inverse(j, i));
  }
  return inverse;
}

Matrix Cholesky::Inverse() const {
  const size_t size = lower_.rows();
  const Matrix upper = InverseUpper(lower_);
  Matrix inverse(size, size);
  for (size_t i = 0; i < size; i += 2) {
    const size_t next = std::min(i + 1, size - 1);
    for (size_t j = 0; j <= next; j += 4) {
      const DotTile dots = DotsOf(upper.row(i), upper.row(next), FourRows(upper, j), i, size);
      for (size_t a = i; a <= next; ++a) {
        for (size_t b = j; b <= std::min(j + 3, a); ++b) {
          inverse(a, b) = inverse(b, a) = dots[a - i][b - j];
        }
      }
    }
  }
  return inverse;
}

}  // namespace ogive
