#pragma once

#include "numeric/vector.h"

namespace ogive {

// Weighted counts at each distinct time of right-censored data.
struct RiskTable {
  // `event` is 1 or 0 in each row.
  RiskTable(const Vector& times, const Vector& event, const Vector& weights);

  // Those who are still at risk just after time k. Found by adding, so zero is exactly zero.
  double Surviving(size_t k) const {
    return censored[k] + (k + 1 < time.size() ? at_risk[k + 1] : 0);
  }
  // The Kaplan-Meier estimate of log survival through each time.
  Vector LogSurvival() const;

  Vector time;
  Vector at_risk;
  Vector events;
  Vector censored;
  // For each row, the place of its time.
  Codes codes;
};

}  // namespace ogive
