#pragma once

#include <string>

#include "response/risk_table.h"

namespace ogive {

struct CurveIntervals {
  // The scale on which they are symmetric: "log", "log-log" or "plain".
  std::string scale;
  double level;
  // Finite in a survey.
  double error_df = kInfinity;
};

// A curve of survival, or of cumulative incidence, at each of its times.
struct CurvePoints {
  // With nobody censored.
  void Add(double at, double risk_set, double failing, double log_estimate, double error);

  Vector time;
  Vector at_risk;
  Vector events;
  Vector censored;
  Vector log_height;
  Vector log_error;
  // For Turnbull's curve, each drop lies in (from, time]. Otherwise empty.
  Vector from;
  // Whether it is a cumulative incidence. Only that has `competing` events.
  bool rises = false;
  Vector competing;
  // Whether nobody is left who could have the event, so that the curve is known at all later times.
  bool is_complete = false;
};

// The curve at each point. Its error and interval are NaN where it is unknown or has fallen to
// zero.
struct CurveBand {
  CurveBand(const CurvePoints& points, const CurveIntervals& intervals);

  Vector estimate;
  Vector std_error;
  Vector low;
  Vector high;
};

// When a curve first reaches one half. If it rests at exactly that, the middle of the stretch.
double CurveMedian(const CurvePoints& points, const Vector& curve);

// The Kaplan-Meier curve with Greenwood's errors.
CurvePoints ProductLimitCurve(const RiskTable& risk);

}  // namespace ogive
