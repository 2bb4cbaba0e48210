#pragma once

#include <string>

#include "design/frame.h"
#include "response/response_summary.h"

namespace ogive {

// Times to an event, from Surv(time, status) or Surv(entry, exit, status). Every survival model
// reads them here, so that each fault in the data has one error.
struct SurvivalResponse {
  ResponseSummary Summary(const Vector& weights) const;
  bool IsExact(size_t row) const {
    return event[row] != 0 && (upper.empty() || upper[row] == time[row]);
  }

  std::string name;
  // Empty unless subjects enter late.
  Vector entry;
  Vector time;
  // 1 for an event at `time`, and 0 for a row that was still event-free then.
  Vector event;
  // Empty unless some event is known only to lie in (time, upper]. Then it equals `time` for an
  // exact event and is Inf for a censored row, and `time` is -Inf where the interval is open below.
  Vector upper;
  // How messages name the times.
  std::string time_name;
};

void RequireSurvival(const Expression& response, Frame& frame);
// A model needs at least one event; a curve does not. No time may be below `origin`, which is -Inf
// for censored numbers that are not times.
SurvivalResponse ReadSurvival(const Expression& response, Frame& frame, bool needs_events = true,
                              double origin = 0);

// The same for a model that also takes Interval(), and Surv() of any type.
void RequireCensoredTimes(const Expression& response, Frame& frame);
SurvivalResponse ReadCensoredTimes(const Expression& response, Frame& frame,
                                   bool needs_events = true, double origin = 0);

}  // namespace ogive
