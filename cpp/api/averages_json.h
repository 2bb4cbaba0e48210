#pragma once

#include "analysis/averages/averages.h"
#include "core/options.h"

namespace ogive {

AverageSpec ReadAverageSpec(Options& options, double level);
Value WriteAverages(const AverageSpec& spec, const Averages& found);

}  // namespace ogive
