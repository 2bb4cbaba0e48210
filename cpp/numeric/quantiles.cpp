// Optimise for speed.
#include "numeric/quantiles.h"

#include <algorithm>
#include <cmath>

#include "numeric/rank.h"

namespace ogive {

Vector EvenQuantiles(const Vector& values, const Vector& weights, size_t count) {
  Vector sorted;
  Vector reached;
  double total = 0;
  for (const int32_t row : SortedOrder(values)) {
    if (weights[row] == 0) continue;
    sorted.push_back(values[row]);
    reached.push_back(total += weights[row]);
  }
  const double repeats = std::max(total, static_cast<double>(sorted.size()));
  // Counting from zero. The half keeps rounding in the running total from moving a step.
  const auto ordered = [&](double position) {
    const double passed = (position + 0.5) * total / repeats;
    return sorted[std::upper_bound(reached.begin(), reached.end() - 1, passed) - reached.begin()];
  };
  Vector quantiles;
  for (size_t k = 1; k <= count; ++k) {
    const double position = (repeats - 1) * static_cast<double>(k) / static_cast<double>(count + 1);
    const double whole = std::floor(position);
    const double below = ordered(whole);
    quantiles.push_back(below + (position - whole) * (ordered(whole + 1) - below));
  }
  return quantiles;
}

}  // namespace ogive
