// The time that an event takes away before a horizon: the area under its cumulative incidence.
// Without competing events, the horizon less this is the restricted mean survival time.
#pragma once

#include "families/survival/observed/sample.h"

namespace ogive {

struct TimeLost {
  // Past the last time, the curve is taken to stay level.
  TimeLost(const Transitions& steps, double horizon);

  double estimate = 0;
  double variance = 0;
  // The estimate's slope in the chance, at each time, of the formula's event and of any event.
  Vector by_chance;
  Vector by_leaving;
};

}  // namespace ogive
