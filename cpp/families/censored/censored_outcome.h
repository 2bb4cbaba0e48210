#pragma once

#include "design/frame.h"
#include "response/response_summary.h"

namespace ogive {

// Numbers that are known to lie in (lower, upper], on the scale on which the model is linear.
struct CensoredOutcome {
  // The response is a column, Surv() or Interval().
  static void Require(const Expression& response, Frame& frame);
  static CensoredOutcome Read(const Expression& response, bool logged, Frame& frame);

  bool is_exact(size_t row) const { return lower[row] == upper[row]; }
  // The value, the middle of the interval, or its only finite end. NaN if it has none.
  double Typical(size_t row) const;

  bool logged = false;
  // Either may be infinite.
  Vector lower;
  Vector upper;
  // A row was only seen because it exceeded this. Empty if there is no such condition.
  Vector entry;
  ResponseSummary summary;
};

}  // namespace ogive
