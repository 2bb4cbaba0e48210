// Optimise for balance.
#include "families/survival/observed/restricted_mean.h"

#include <algorithm>

namespace ogive {

// Going backwards, `estimate` is the time lost by someone who is still free of events.
TimeLost::TimeLost(const Transitions& steps, double horizon)
    : by_chance(steps.size()), by_leaving(steps.size()) {
  for (size_t k = steps.size(); k-- > 0;) {
    const double left = horizon - steps.risk.time[k];
    if (left <= 0 || steps.risk.events[k] == 0) continue;
    by_chance[k] = steps.free_before[k] * left;
    by_leaving[k] = -steps.free_before[k] * estimate;
    const double chance = steps.Chance(k);
    const double mean = by_chance[k] * chance + by_leaving[k] * steps.Leaving(k);
    const auto square = [mean](double effect) { return (effect - mean) * (effect - mean); };
    variance += (chance * square(by_chance[k] + by_leaving[k]) +
                 std::max(steps.Leaving(k) - chance, 0.0) * square(by_leaving[k]) +
                 steps.Staying(k) * square(0)) /
                steps.risk.at_risk[k];
    estimate = chance * left + steps.Staying(k) * estimate;
  }
}

}  // namespace ogive
