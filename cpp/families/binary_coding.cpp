#include "families/binary_coding.h"

#include <algorithm>

namespace ogive {

BinaryCoding BinaryCoding::Of(const std::string& type, size_t cuts) {
  const bool is_cumulative = type.empty() || type == "cumulative";
  return {.cuts = cuts,
          .keeps_lower = is_cumulative || type == "continuation-backward",
          .keeps_higher = is_cumulative || type == "continuation"};
}

CutList BinaryCoding::ActiveCuts(size_t category) const {
  const size_t first = keeps_higher || category == 0 ? 0 : category - 1;
  const size_t end = keeps_lower ? cuts : std::min(category + 1, cuts);
  return {first, end - first};
}

Vector BinaryCoding::MarginalThresholds(const Link& link, const Vector& counts) const {
  Vector thresholds(cuts);
  double above = 0;
  for (size_t s = cuts; s > 0; --s) {
    thresholds[s - 1] = above = counts[s] + (keeps_higher ? above : 0);
  }
  double below = 0;
  for (size_t s = 0; s < cuts; ++s) {
    below = counts[s] + (keeps_lower ? below : 0);
    const double active = below + thresholds[s];
    thresholds[s] = link.Quantile(below / active, thresholds[s] / active);
  }
  return thresholds;
}

}  // namespace ogive
