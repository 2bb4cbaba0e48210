// Where a baseline that is free in form can jump, and which of those steps each row saw.
//
// For exact times there is a step at each distinct event time. With intervals the likelihood can
// gain only from a jump between some row's lower end and the upper end that comes next (Turnbull's
// innermost intervals), or a late entry that comes next. The step is put at the end of that
// stretch.
#pragma once

#include <vector>

#include "response/survival_response.h"

namespace ogive {

struct Steps {
  // `strata` has each row's stratum, from 0 to `stratum_count` - 1.
  Steps(const SurvivalResponse& response, const Vector& weights, const Codes& strata,
        size_t stratum_count);

  size_t size() const { return time.size(); }
  bool StartsStratum(size_t k) const { return k == 0 || stratum[k - 1] != stratum[k]; }
  // For each row, a group such that rows of different groups are never at risk together.
  Codes Cohorts() const;

  // For each step, in order of stratum and then of time.
  Codes stratum;
  Vector time;
  // The jump lies in (from, time]. The two are equal for an exact time.
  Vector from;
  // Whether some row's event can lie at this step alone. Any other jump may be zero.
  std::vector<bool> needed;
  // Whether nobody at risk is known to outlive it.
  std::vector<bool> certain;
  // The weight of those at risk who do and do not have the event. With intervals this is a first
  // guess, which uses few of the steps.
  Vector events;
  Vector surviving;

  // For each row. It is at risk from step `entered`, is event-free before step `survived`, and has
  // its event from that step but before step `failed`. The last two are equal if it is censored.
  Codes entered;
  Codes survived;
  Codes failed;
};

}  // namespace ogive
