// The table that opens a study: each variable, overall and in each group.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "design/frame_spec.h"
#include "model/fit_parts.h"
#include "table/table.h"

namespace ogive {

struct BaselineSpec {
  FrameSpec frame;
  // Columns or expressions. By default, every other column that can be described.
  std::optional<Strings> variables;
  std::optional<std::string> by;
  double level = 0.95;
};

// Of one variable in some rows. With a survey, counts are of rows, and all else is weighted.
struct CellSummary {
  double count = 0;
  double missing = 0;
  // A number's mean, or the share of each level.
  std::vector<Estimate> averages;
  // Of each level.
  Vector counts;
  double sd = kNaN;
  // The least value, the three quartiles and the greatest.
  Vector quantiles = Vector(5, kNaN);
};

struct VariableSummary {
  std::string name;
  bool is_factor = false;
  Strings levels;
  CellSummary overall;
  std::vector<CellSummary> groups;
  std::optional<double> standardised_difference;
};

struct BaselineTable {
  double count = 0;
  Strings groups;
  Vector group_counts;
  std::vector<VariableSummary> variables;
  Warnings warnings;
};

BaselineTable DescribeRows(const Table& table, const BaselineSpec& spec);

}  // namespace ogive
