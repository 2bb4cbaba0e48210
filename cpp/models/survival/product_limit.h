#pragma once

#include <string>

#include "core/value.h"
#include "response/risk_table.h"

namespace ogive {

struct CurveIntervals {
  // The scale on which they are symmetric: "log", "log-log" or "plain".
  std::string scale;
  double level;
};

// A survival curve at each of its times.
struct CurvePoints {
  // With nobody censored.
  void Add(double at, double risk_set, double failing, double log_estimate, double error);

  Vector time;
  Vector at_risk;
  Vector events;
  Vector censored;
  Vector log_survival;
  Vector log_error;
};

// With its intervals and median, as `SurvivalCurve` holds them.
Value ReportCurve(const CurvePoints& points, double nobs, const CurveIntervals& intervals);

// The Kaplan-Meier curve with Greenwood's errors.
Value ProductLimitCurve(const RiskTable& risk, const CurveIntervals& intervals);

}  // namespace ogive
