#pragma once

#include "response/survival_response.h"

namespace ogive {

// Where in time the events are, for knots that the user did not place. An interval stands for its
// ends, since only there does it say anything of the curve.
class EventSpread {
 public:
  // `last` is the largest time.
  EventSpread(const SurvivalResponse& response, const Vector& weights, double last);

  // Boundary knots: 0 and the largest time, unless much of that range is all but empty of events.
  double low() const { return low_; }
  double high() const { return high_; }

  // At most `count` quantiles of the events between two boundary knots, and up to `spare` more
  // knots where a long tail would be left to the last piece.
  Vector Knots(size_t count, size_t spare, double low, double high) const;
  // The largest share of the events that lies between two neighbouring knots.
  double LargestShare(const Vector& knots) const;

 private:
  void FindBoundary(double first_entry);

  // Distinct and in order, with the weight of the events at each.
  Vector times_;
  Vector weights_;
  // The last time at which anybody is known to be event-free.
  double last_alive_ = 0;
  double low_ = 0;
  double high_;
};

}  // namespace ogive
