#pragma once

#include <string>

#include "design/frame.h"

namespace ogive {

// Times to an event, from Surv(time, status) or Surv(entry, exit, status). Every survival model
// reads them here, so that each fault in the data has one error.
struct SurvivalResponse {
  // As `Fit.response` holds it.
  Value Summary(const Vector& weights) const;

  std::string name;
  // Empty unless subjects enter late.
  Vector entry;
  Vector time;
  // 1 for an event at `time`, and 0 for a row that was still event-free then.
  Vector event;
};

void RequireSurvival(const Expression& response, Frame& frame);
// A model needs at least one event; a curve does not.
SurvivalResponse ReadSurvival(const Expression& response, Frame& frame, bool needs_events = true);

}  // namespace ogive
