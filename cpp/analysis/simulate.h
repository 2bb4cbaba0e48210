#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/drawn_response.h"
#include "model/fit.h"

namespace ogive {

// The options of `simulate`. Rows are censored at one time, or at those in a column.
struct SimulateSpec {
  uint64_t seed = 1;
  std::optional<double> censor_at;
  OptionalText censor_column;
};

struct Simulation {
  DrawnColumns drawn;
  // For each new row, its row in the table.
  std::vector<size_t> rows;
  Warnings warnings;
};

Simulation Simulate(const Fit& fit, const Table& table, const SimulateSpec& spec);

}  // namespace ogive
