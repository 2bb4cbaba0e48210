// Whether each row had some event, such as death by five years, and the means of what depends on
// that. Rows whose state censoring hides pass their weight to those followed for longer (Graf and
// others, 1999), with an event counted before a censoring that it ties with.
#pragma once

#include "analysis/checks/observed.h"
#include "response/risk_table.h"

namespace ogive {

class KnownStates {
 public:
  // Every row's state is known. `seen` must outlive this, here and below.
  KnownStates(const Observed& seen, Vector outcomes);
  // The event by a time, among rows that may be censored, enter late or have a competing event.
  KnownStates(const Observed& seen, double time);

  // False if censoring left nobody to speak for some of the rows.
  bool is_complete() const { return is_complete_; }
  // 1 or 0; or a chance, or a number.
  const Vector& outcomes() const { return outcomes_; }
  // Each row's part in a mean, its weight included. Zero where its state is unknown.
  const Vector& shares() const { return shares_; }

  double Mean(const Vector& values) const { return is_complete_ ? Dot(shares_, values) : kNaN; }
  // The slope of that mean in each row's weight, allowing for the estimate of censoring.
  Vector Influence(const Vector& values) const;

 private:
  const Observed& seen_;
  Vector outcomes_;
  Vector shares_;
  bool is_complete_ = true;
  // With follow-up past the time as one last event, at infinity.
  std::optional<RiskTable> risk_;
  // For each row: whether it ends in one of those events, and whether it enters in time to count.
  Vector ends_;
  Vector counts_;
  // The share of a unit of weight that ends at each of those times.
  Vector units_;
};

}  // namespace ogive
