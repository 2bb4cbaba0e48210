#pragma once

#include "numeric/vector.h"

namespace ogive {

// Weighted counts at each distinct time of right-censored data.
struct RiskTable {
  // `event` is 1 or 0 in each row. A row is at risk after its `entry`, if any are given.
  RiskTable(const Vector& times, const Vector& event, const Vector& weights,
            const Vector& entry = {});

  // Those at risk at time k who do not have the event then. Zero is exactly zero.
  double Surviving(size_t k) const { return censored[k] + staying[k]; }
  // The Kaplan-Meier estimate of log survival through each time.
  Vector LogSurvival() const;

  Vector time;
  Vector at_risk;
  Vector events;
  Vector censored;
  // Those at risk both at this time and after it.
  Vector staying;
  // For each row, the place of its time.
  Codes codes;
  // With late entry, the place of the first time at which each row is at risk.
  Codes entered;
};

}  // namespace ogive
