// Optimise for balance.
#include "numeric/interpolation.h"

#include <cmath>
#include <numbers>

namespace ogive {

Interpolation::Interpolation(size_t count) {
  const double spacing = std::numbers::pi / static_cast<double>(count);
  for (size_t k = 0; k < count; ++k) {
    const double angle = spacing * (static_cast<double>(k) + 0.5);
    points_.push_back((1 - std::cos(angle)) / 2);
    weights_.push_back(k % 2 == 0 ? std::sin(angle) : -std::sin(angle));
  }
}

void Interpolation::WriteShares(double x, double factor, double* out) const {
  double total = 0;
  for (size_t k = 0; k < size(); ++k) {
    const double gap = x - points_[k];
    total += out[k] = weights_[k] / (gap == 0 ? 1e-100 : gap);
  }
  factor /= total;
  for (size_t k = 0; k < size(); ++k) out[k] *= factor;
}

}  // namespace ogive
