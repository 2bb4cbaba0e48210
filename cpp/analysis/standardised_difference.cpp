#include "analysis/standardised_difference.h"

#include <cmath>

namespace ogive {
namespace {

double BetweenMeans(const CellSummary& a, const CellSummary& b) {
  const double gap = std::abs(a.averages[0].estimate - b.averages[0].estimate);
  return gap == 0 ? 0 : gap / std::sqrt((a.sd * a.sd + b.sd * b.sd) / 2);
}

// With m the mean of the two sets of shares and d their difference, the pooled covariance is that
// of a multinomial at m, less d d' / 4. So the inverse has a closed form.
double BetweenShares(const CellSummary& a, const CellSummary& b) {
  double at_mean = 0;
  for (size_t k = 0; k < a.averages.size(); ++k) {
    const double p = a.averages[k].estimate;
    const double q = b.averages[k].estimate;
    if (p != q) at_mean += (p - q) * (p - q) / ((p + q) / 2);
  }
  return at_mean > 4 - 1e-12 ? kInfinity : std::sqrt(at_mean / (1 - at_mean / 4));
}

}  // namespace

double StandardisedDifference(const VariableSummary& variable) {
  const std::vector<CellSummary>& groups = variable.groups;
  double total = 0;
  double pairs = 0;
  for (size_t g = 0; g < groups.size(); ++g) {
    for (size_t h = 0; h < g; ++h, ++pairs)
      total += (variable.is_factor ? BetweenShares : BetweenMeans)(groups[g], groups[h]);
  }
  return total / pairs;
}

}  // namespace ogive
