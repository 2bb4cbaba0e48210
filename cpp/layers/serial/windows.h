// Resampling leaves few distinct ancestors of the early rows of a long series, which would make the
// gradient noisy. So a long series is filtered in windows. Each starts afresh, far enough before
// the rows that it counts for the process to have forgotten what came earlier.
#pragma once

#include <vector>

#include "layers/serial/autoregression.h"
#include "layers/serial/series_layout.h"

namespace ogive {

// It gives the probability of the positions from `counted` to `end`, given those from `begin`.
struct FilterWindow {
  size_t begin;
  size_t counted;
  size_t end;
};

// For each series.
std::vector<std::vector<FilterWindow>> PlanWindows(const SeriesLayout& panel,
                                                   const Autoregression& process);

}  // namespace ogive
