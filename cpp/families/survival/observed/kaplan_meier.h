// Curves by group, with no model: Kaplan and Meier's, Turnbull's for intervals, or Aalen and
// Johansen's where events compete.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/error.h"
#include "design/frame_spec.h"
#include "families/survival/observed/curve_tests.h"
#include "families/survival/observed/product_limit.h"
#include "model/fit_parts.h"
#include "response/breaks.h"
#include "table/table.h"

namespace ogive {

struct CurveSpec {
  std::string formula;
  FrameSpec frame;
  CurveIntervals intervals;
  std::optional<Vector> times;
  std::optional<Breaks> breaks;
  // Of the restricted means.
  std::optional<double> horizon;
  // With this test, the curves are of cumulative incidence.
  std::optional<std::string> competing;
};

struct GroupCurve {
  std::string label;
  // Each grouping column, with the group's level of it.
  std::vector<std::pair<std::string, std::string>> group;
  double nobs;
  CurvePoints points;
  // At the spec's times.
  std::optional<CurvePoints> at;
  // The area under the curve, as far as the horizon.
  std::optional<Estimate> restricted_mean;
};

// A curve's restricted mean less that of the first curve in its stratum.
struct MeanDifference {
  std::string label;
  std::string reference;
  Estimate difference;
  double p_value;
};

struct ObservedCurves {
  std::vector<GroupCurve> curves;
  std::optional<CurveTest> test;
  std::vector<MeanDifference> differences;
  CurveIntervals intervals;
  std::optional<SurveySummary> survey;
};

ObservedCurves EstimateCurves(const Table& table, const CurveSpec& spec, Warnings& warnings);

}  // namespace ogive
