#pragma once

#include "design/design.h"
#include "families/survival/smooth_baseline.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "response/breaks.h"

namespace ogive {

// The effects that `nonParallel` gives a spline baseline. Each column has a slope at each of a few
// times. Between those it follows a straight line, and outside them it stays as it was.
struct TimeSlopes {
  // The option `breaks`, or else the 10th, 50th and 90th percentiles of the events, rounded.
  static Vector ChooseTimes(const std::optional<Breaks>& breaks, const SurvivalResponse& response,
                            const Vector& weights);

  size_t parameters() const { return times.size() * design.encoding.size(); }
  // What the row's columns add to the index (`derivative` 0), or to its rate of change (1).
  void Append(size_t row, double time, size_t derivative, SparseVector& out) const;
  Dual At(size_t row, double time, size_t derivative, const Vector& values) const;
  // The same slopes, for one row in which every column is zero in the user's units.
  TimeSlopes AtOrigin() const;
  void AppendCoefficients(const Vector& values, const std::string& ratio,
                          std::vector<Coefficient>& out) const;

  void AddTo(Nesting& nesting) const;
  // If the survival of some row rises during follow-up.
  void WarnOfCrossing(const SmoothBaseline& baseline, const Timeline& timeline,
                      const Vector& values, Warnings& warnings) const;

  Design design;
  // At least two, increasing and above zero.
  Vector times;
  // The parameters go time by time from here.
  size_t first = 0;
};

}  // namespace ogive
