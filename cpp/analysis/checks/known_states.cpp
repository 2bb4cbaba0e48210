// Optimise for balance.
#include "analysis/checks/known_states.h"

#include <algorithm>

#include "table/near_ties.h"

namespace ogive {

KnownStates::KnownStates(const Observed& seen, Vector outcomes)
    : seen_(seen),
      outcomes_(std::move(outcomes)),
      shares_(Moved(Vector(seen.size()), 1 / Sum(seen.weights.values), seen.weights.values)) {}

KnownStates::KnownStates(const Observed& seen, double time)
    : seen_(seen),
      outcomes_(seen.size()),
      shares_(seen.weights.values),
      ends_(seen.size()),
      counts_(seen.size(), 1) {
  const auto is_by = [time](double at) {
    return at <= time || (at - time < 1e-6 * std::abs(time) && SameButForRounding(at, time));
  };
  Vector times = seen.lower;
  for (size_t i = 0; i < seen.size(); ++i) {
    const bool outlasts = !is_by(times[i]);
    if (outlasts) times[i] = kInfinity;
    outcomes_[i] = !outlasts && seen.IsExact(i) ? 1 : 0;
    ends_[i] = outlasts || seen.IsExact(i) || seen.Competes(i) ? 1 : 0;
    if (!seen.entry.empty() && !is_by(seen.entry[i])) shares_[i] = counts_[i] = 0;
  }
  const RiskTable& risk = risk_.emplace(times, ends_, shares_, seen.entry);
  double survival = 1;
  units_.resize(risk.time.size());
  for (size_t k = 0; k < units_.size(); ++k) {
    if (risk.events[k] == 0) continue;
    units_[k] = survival / risk.at_risk[k];
    survival = units_[k] * risk.Surviving(k);
  }
  is_complete_ = survival == 0;
  for (size_t i = 0; i < seen.size(); ++i) shares_[i] *= ends_[i] * units_[risk.codes[i]];
}

// A row that is at risk at a time thins the shares of those who end then, and raises the survival
// that later ones share out. One that ends then lowers that survival.
Vector KnownStates::Influence(const Vector& values) const {
  Vector influence(values.size());
  if (!risk_) {
    const double mean = Mean(values);
    const double total = Sum(seen_.weights.values);
    for (size_t i = 0; i < values.size(); ++i) influence[i] = (values[i] - mean) / total;
    return influence;
  }
  const RiskTable& risk = *risk_;
  const size_t times = risk.time.size();
  Vector own(times);
  for (size_t i = 0; i < values.size(); ++i) own[risk.codes[i]] += shares_[i] * values[i];
  // For being at risk from each time on, and for ending at it.
  Vector onward(times + 1);
  Vector for_ending(times);
  double later = 0;
  for (size_t k = times; k-- > 0;) {
    onward[k] = onward[k + 1];
    if (risk.events[k] == 0) continue;
    if (risk.Surviving(k) > 0) for_ending[k] = -later / risk.Surviving(k);
    onward[k] -= (own[k] + for_ending[k] * risk.events[k]) / risk.at_risk[k];
    later += own[k];
  }
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t last = risk.codes[i];
    influence[i] =
        counts_[i] * (onward[risk.entered.empty() ? 0 : risk.entered[i]] - onward[last + 1] +
                      ends_[i] * (units_[last] * values[i] + for_ending[last]));
  }
  return influence;
}

}  // namespace ogive
