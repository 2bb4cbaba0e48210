// Censors drawn times or numbers as the study censored its own.
//
// A row keeps what is known of how it was watched: its censoring time, its limit of detection, its
// visits. What its own outcome hid is drawn from the other rows, given what it shows. For right
// censoring this is the conditional bootstrap of Davison and Hinkley (1997).
#pragma once

#include "numeric/random.h"
#include "response/survival_response.h"

namespace ogive {

// The Kaplan-Meier law of limits, of which some are seen and the rest known only to be as late as
// some time.
class LimitLaw {
 public:
  LimitLaw(const Vector& times, const Vector& is_limit, const Vector& entry, const Vector& weights);
  // Given that it is `least` or more. Inf if it is beyond all that were seen.
  double Draw(double least, Random& random) const;

 private:
  Vector limits_;
  // Minus the log of the chance of passing each.
  Vector passed_;
};

class CensoringPattern {
 public:
  // An end that is open is infinite.
  struct Range {
    double low;
    double high;
  };

  // No outcome is below `origin`.
  CensoringPattern(const SurvivalResponse& response, double origin);

  bool is_right_only() const { return is_right_only_; }
  // What would be recorded of this outcome in this row, if nothing can be after `last`.
  Range Record(size_t row, double outcome, double last, Random& random) const;

 private:
  Range AtVisits(size_t row, double outcome, double end, Random& random) const;

  bool is_right_only_;
  double origin_;
  Vector entry_;
  std::vector<Range> seen_;
  LimitLaw upper_limits_;
  // Of the negated values.
  LimitLaw lower_limits_;
  // The widths of the closed intervals.
  Vector gaps_;
  size_t exact_ = 0;
};

}  // namespace ogive
