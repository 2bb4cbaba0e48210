// Optimise for balance.
#include "inference/band_knots.h"

#include <algorithm>
#include <cmath>

#include "numeric/simd.h"

namespace ogive {
namespace {

// An error d in a row moves a standard error by at most that of d'b, and so by at most the sum of
// |d| times each parameter's own.
bool IsStraight(const Matrix& regression, const Vector& variances, const Vector& errors,
                size_t from, size_t to) {
  constexpr double kMostShare = 5e-4;
  using simd::Load;
  const double* first = regression.row(from);
  const double* last = regression.row(to);
  for (size_t k = from + 1; k < to; ++k) {
    const double share = static_cast<double>(k - from) / static_cast<double>(to - from);
    const double* row = regression.row(k);
    simd::Pair moved{};
    size_t j = 0;
    for (; j + 2 <= errors.size(); j += 2) {
      const simd::Pair line = (1 - share) * Load(first + j) + share * Load(last + j);
      moved += simd::Abs(line - Load(row + j)) * Load(&errors[j]);
    }
    if (j < errors.size()) {
      moved[0] += std::abs((1 - share) * first[j] + share * last[j] - row[j]) * errors[j];
    }
    if (!(simd::Total(moved) <= kMostShare * std::sqrt(variances[k]))) return false;
  }
  return true;
}

}  // namespace

Codes ChooseKnots(const Matrix& regression, const Vector& variances, const Matrix& dense) {
  Vector errors(dense.rows());
  for (size_t j = 0; j < errors.size(); ++j) errors[j] = std::sqrt(dense(j, j));
  Codes knots{0};
  for (size_t from = 0, length = 1; from + 1 < regression.rows(); from += length) {
    length = std::min(length + length / 2 + 1, regression.rows() - 1 - from);
    while (!IsStraight(regression, variances, errors, from, from + length)) length /= 2;
    knots.push_back(static_cast<int32_t>(from + length));
  }
  return knots;
}

Vector VariancesByKnots(const Matrix& regression, Vector variances, const Matrix& dense,
                        const Vector& origin) {
  const size_t width = origin.size();
  Vector image(width);
  double form_before = 0;
  int32_t before = -1;
  for (const int32_t knot : ChooseKnots(regression, variances, dense)) {
    const Vector net = Moved({regression.row(knot), regression.row(knot) + width}, -1, origin);
    const double between = Dot(net, image);
    for (size_t j = 0; j < width; ++j) image[j] = Dot(dense.row(j), net.data(), width);
    const double form = Dot(net, image);
    for (int32_t k = before + 1; k <= knot; ++k) {
      const double share = static_cast<double>(k - before) / (knot - before);
      variances[k] +=
          (1 - share) * ((1 - share) * form_before + 2 * share * between) + share * share * form;
    }
    before = knot;
    form_before = form;
  }
  return variances;
}

}  // namespace ogive
