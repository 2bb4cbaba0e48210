// Optimise for speed.
#include "numeric/chebyshev_points.h"

#include <cmath>
#include <numbers>

namespace ogive {

ChebyshevPoints::ChebyshevPoints(double low, double high, size_t degree)
    : points_(degree + 1, low), cosines_(degree + 1, 1), signs_(degree + 1, 0.5) {
  for (size_t j = 1; j <= degree; ++j) {
    cosines_[j] =
        std::cos(std::numbers::pi * (static_cast<double>(j) / static_cast<double>(degree)));
    points_[j] = j == degree ? high : low + (high - low) * (1 - cosines_[j]) / 2;
    signs_[j] = (j % 2 == 0 ? 1 : -1) * (j == degree ? 0.5 : 1);
  }
}

void ChebyshevPoints::Blend(double x, double* shares) const {
  const size_t count = size();
  for (size_t j = 0; j < count; ++j) shares[j] = signs_[j] / (x - points_[j]);
  double total = 0;
  for (size_t j = 0; j < count; ++j) total += shares[j];
  if (std::isfinite(total)) {
    const double reciprocal = 1 / total;
    for (size_t j = 0; j < count; ++j) shares[j] *= reciprocal;
    return;
  }
  // x is one of the points.
  bool is_found = false;
  for (size_t j = 0; j < count; ++j) {
    shares[j] = !is_found && std::isinf(shares[j]) ? 1 : 0;
    is_found |= shares[j] == 1;
  }
}

double ChebyshevPoints::Roughness(const double* values, size_t stride) const {
  if (size() == 1) return 0;
  double last = 0;
  double before = 0;
  for (size_t j = 0; j < size(); ++j) {
    last += signs_[j] * values[j * stride];
    before += signs_[j] * values[j * stride] * cosines_[j];
  }
  return (std::abs(last) + 2 * std::abs(before)) / static_cast<double>(size() - 1);
}

}  // namespace ogive
