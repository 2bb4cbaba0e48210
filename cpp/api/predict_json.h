#pragma once

#include "analysis/predictor.h"
#include "core/options.h"

namespace ogive {

// The options that say what to predict. `exceeded` is the name of the one for
// `PredictSpec::values`.
PredictSpec ReadPredictSpec(Options& options, std::string_view exceeded = "values");

// Its matrices are flat, row after row, since a million short arrays are slow to hand over.
Value PredictJson(const Fit& fit, const Table& table, Options& options);

}  // namespace ogive
