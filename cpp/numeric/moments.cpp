// Optimise for speed.
#include "numeric/moments.h"

#include <algorithm>

#include "numeric/simd.h"

namespace ogive {

Moments MomentsOf(const Vector& values, const Vector& weights) {
  using simd::Pair;
  // Start from the last value, which an odd length leaves out of the loop.
  const double odd_weight = values.size() % 2 == 0 ? 0 : weights.back();
  Pair least = simd::Splat(values.back());
  Pair most = least;
  Pair sum{odd_weight * values.back(), 0};
  Pair total{odd_weight, 0};
  for (size_t i = 0; i + 2 <= values.size(); i += 2) {
    const Pair value = simd::Load(&values[i]);
    const Pair weight = simd::Load(&weights[i]);
    least = simd::Min(least, value);
    most = simd::Max(most, value);
    sum += weight * value;
    total += weight;
  }
  const double low = std::min(least[0], least[1]);
  const double high = std::max(most[0], most[1]);
  // Rounding must not move the mean of a constant off that constant.
  return {std::min(std::max(simd::Total(sum) / simd::Total(total), low), high), low, high};
}

double VarianceOf(const Vector& values, const Vector& weights) {
  const double mean = MomentsOf(values, weights).mean;
  double sum = 0;
  for (size_t i = 0; i < values.size(); ++i)
    sum += weights[i] * (values[i] - mean) * (values[i] - mean);
  return sum / Sum(weights);
}

}  // namespace ogive
