// Survival curves by group, with no model: Kaplan and Meier's, or Turnbull's for intervals.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/error.h"
#include "design/frame_spec.h"
#include "families/survival/product_limit.h"
#include "response/breaks.h"
#include "table/table.h"

namespace ogive {

struct CurveSpec {
  std::string formula;
  FrameSpec frame;
  CurveIntervals intervals;
  std::optional<Vector> times;
  std::optional<Breaks> breaks;
};

struct GroupCurve {
  std::string label;
  // Each grouping column, with the group's level of it.
  std::vector<std::pair<std::string, std::string>> group;
  double nobs;
  CurvePoints points;
  // At the spec's times.
  std::optional<CurvePoints> at;
};

std::vector<GroupCurve> KaplanMeier(const Table& table, const CurveSpec& spec, Warnings& warnings);

}  // namespace ogive
