// The options and the result of `assess`, for it and for calls that resample it.
#pragma once

#include "analysis/checks/assess.h"
#include "core/options.h"

namespace ogive {

// All but `optimism` and its `seed`.
AssessSpec ReadAssessSpec(Options& options, double level);
Value WriteAssessment(const Assessment& found);

}  // namespace ogive
