// Optimise for balance.
#include "families/survival/observed/aalen_johansen.h"

#include <algorithm>
#include <cmath>

namespace ogive {

CurvePoints AalenJohansenCurve(const Transitions& steps) {
  const RiskTable& risk = steps.risk;
  CurvePoints points{risk.time, risk.at_risk, steps.events, risk.censored};
  points.competing = steps.competing;
  points.rises = true;
  double incidence = 0;
  double variance = 0;
  // Of the chance of being free of every event, and between that and the incidence.
  double free_variance = 0;
  double covariance = 0;
  for (size_t k = 0; k < steps.size(); ++k) {
    if (risk.events[k] > 0) {
      const double chance = steps.Chance(k);
      const double staying = steps.Staying(k);
      const double free = steps.free_before[k];
      const double noise = free * free / risk.at_risk[k];
      incidence += free * chance;
      variance += chance * (chance * free_variance + 2 * covariance + noise * (1 - chance));
      covariance = staying * (covariance + chance * (free_variance - noise));
      free_variance = staying * (staying * free_variance + noise * steps.Leaving(k));
      points.is_complete |= staying == 0;
    }
    // Rounding must not leave a certain event with an error, or above one.
    const bool is_certain = incidence > 1 - 1e-12;
    const bool varies = incidence > 0 && !is_certain;
    points.log_height.push_back(is_certain ? 0 : std::log(incidence));
    points.log_error.push_back(varies ? std::sqrt(std::max(variance, 0.0)) / incidence : 0);
  }
  return points;
}

}  // namespace ogive
