#include "families/survival/risk_gaps.h"

#include <algorithm>

#include "numeric/rank.h"

namespace ogive {

void WarnOfRiskGaps(const SurvivalResponse& response, const Steps& steps, const Codes& strata,
                    const std::function<std::string(size_t)>& where, Warnings& warnings) {
  if (response.entry.empty()) return;
  Vector last_entry(*std::max_element(strata.begin(), strata.end()) + 1);
  // How far the rows that have entered so far carry each stratum.
  Vector covered(last_entry.size(), kNaN);
  bool warned = false;
  for (const int32_t row : SortedOrder(response.entry)) {
    const int32_t stratum = strata[row];
    const double entry = last_entry[stratum] = response.entry[row];
    if (entry > covered[stratum] && !warned) {
      warned = true;
      warnings.Add(
          "extrapolation",
          Cat("Nobody is at risk between times ", covered[stratum], " and ", entry, where(stratum),
              ". Survival past them assumes that no event happens there."));
    }
    const bool bracketed = !response.upper.empty() && response.event[row] != 0;
    covered[stratum] =
        std::fmax(covered[stratum], bracketed ? response.upper[row] : response.time[row]);
  }
  for (size_t k = 0; k < steps.size(); ++k) {
    if (!steps.certain[k] || last_entry[steps.stratum[k]] < steps.time[k]) continue;
    warnings.Add("boundary",
                 Cat("Everyone at risk has the event by time ", steps.time[k],
                     where(steps.stratum[k]), ", and others enter later, so the estimate of ",
                     "survival from then on is zero or means little. For survival among those who ",
                     "outlive that time, leave out the rows that end by it."));
    return;
  }
}

}  // namespace ogive
