#pragma once

#include "analysis/checks/smoother.h"
#include "core/monitor.h"
#include "numeric/matrix.h"

namespace ogive {

// The options of `residuals`. bindings/types/residuals.ts says what each means.
struct ResidualSpec {
  std::string type;
  OptionalText against;
  std::optional<bool> weighted;
  bool collapse = false;
  // Zero for every row.
  size_t sample = 0;
  double level = 0.95;
};

struct Residuals {
  std::string type;
  Strings columns;
  // The slope that each column belongs to, if they are slopes'.
  std::vector<WaldRow> coefficients;
  // NaN in the rows that have none.
  Matrix values;
  // For each row of those: its row in the table, or the first of its cluster's.
  std::vector<size_t> rows;
  // How many rows or clusters have values, before any sample.
  size_t count = 0;
  // If they were collapsed: what names a cluster, and each one's label.
  std::string unit;
  Strings clusters;

  // What they were smoothed against, by row of the table. A factor's values are places in `levels`.
  std::string against;
  Vector against_values;
  Strings against_levels;
  Smoothed smoothed;
  Warnings warnings;
};

Residuals FindResiduals(const Table& table, const Spec& spec, const ResidualSpec& wanted,
                        const Monitor& monitor);

}  // namespace ogive
