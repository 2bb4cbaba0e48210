#include "families/censored/censored_outcome.h"

#include <algorithm>

#include "response/survival_response.h"

namespace ogive {
namespace {

// A plain column is a Surv() in which every value was observed.
Expression AsCensored(const Expression& response) {
  if (response.is_call("Surv") || response.is_call("Interval")) return response;
  if (response.is_call("cbind")) {
    Fail(kBadFormula, "A censored outcome is a column, Surv(y, observed) or Interval(lo, hi). For ",
         "several outcomes in cbind(), use model \"gee\".");
  }
  return {.kind = Expression::Kind::kCall, .text = "Surv", .arguments = {response}};
}

void TakeLogs(Vector& values) {
  for (double& value : values) value = value > 0 ? std::log(value) : -kInfinity;
}

}  // namespace

void CensoredOutcome::Require(const Expression& response, Frame& frame) {
  RequireCensoredTimes(AsCensored(response), frame);
}

CensoredOutcome CensoredOutcome::Read(const Expression& response, bool logged, Frame& frame) {
  SurvivalResponse read = ReadCensoredTimes(AsCensored(response), frame, /*needs_events=*/true,
                                            logged ? 0 : -kInfinity);
  read.name = Label(response);
  CensoredOutcome outcome{logged, read.time, read.upper, read.entry, read.Summary(frame.weights())};
  Vector& lower = outcome.lower;
  Vector& upper = outcome.upper;
  for (size_t row = upper.size(); row < lower.size(); ++row) {
    upper.push_back(read.event[row] != 0 ? lower[row] : kInfinity);
  }
  if (logged) {
    frame.RejectRows(RowsWhere(upper.size(), [&](size_t row) { return upper[row] == 0; }),
                     read.time_name, "is zero",
                     "This distribution is of positive values. Give such a value as an Interval() "
                     "from 0 to the smallest that could be measured, or use \"gaussian\".");
    for (Vector* values : {&lower, &upper, &outcome.entry}) TakeLogs(*values);
  }
  if (std::all_of(lower.begin(), lower.end(), [](double end) { return std::isinf(end); })) {
    Fail(kNoVariation, "Every value of ", read.name, " is known only to lie below a limit, so ",
         "there is nothing to fit. Check which end of each interval is empty.");
  }
  return outcome;
}

double CensoredOutcome::Typical(size_t row) const {
  if (std::isinf(lower[row]) == std::isinf(upper[row])) return (lower[row] + upper[row]) / 2;
  return std::isinf(lower[row]) ? upper[row] : lower[row];
}

}  // namespace ogive
