// The measures of predicted chances against what happened.
#pragma once

#include "analysis/checks/assess.h"
#include "analysis/checks/known_states.h"

namespace ogive {

// Makes intervals from the slope of an estimate in each row's weight.
class Errors {
 public:
  enum class Scale { kPlain, kLog, kLogit };

  // Without `wanted` they are all NaN.
  Errors(const Observed& seen, double level, bool wanted);

  bool wanted() const { return wanted_; }
  double critical() const { return critical_; }
  // `influence` is read only if errors are wanted.
  void Add(double estimate, const Vector& influence, Scale scale, Measure& measure) const;

 private:
  const Observed& seen_;
  double critical_;
  bool wanted_;
};

// One column of an assessment.
struct Judged {
  const Observed& seen;
  const Vector& predicted;
  KnownStates states;
  // Set where censoring can hide the state, which is then the event by this time.
  std::optional<double> time;
  Errors errors;
};

// Each appends the column's entries to the result.
void MeasureCalibration(const Judged& judged, bool is_chance, Assessment& result);
void MeasureBrier(const Judged& judged, Assessment& result);
void MeasureNetBenefit(const Judged& judged, bool with_errors, Assessment& result);

// The slope of a logistic regression of the states on the predicted log odds, with an intercept for
// each column.
void MeasureLogisticSlope(const std::vector<Judged>& all_judged, Measure& slope);

}  // namespace ogive
