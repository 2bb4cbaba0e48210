#pragma once

#include "layers/serial/series_layout.h"
#include "likelihood/threshold_likelihood.h"
#include "model/fit_parts.h"

namespace ogive {

// At each of the shortest lags, Kendall's tau-b between an outcome and the
// one that much later in its series, pooled over series. Partly classified rows are left out.
std::vector<LagTau> KendallByLag(const SeriesLayout& panel, const Brackets& outcomes, double level);

}  // namespace ogive
