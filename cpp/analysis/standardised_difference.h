#pragma once

#include "analysis/baseline_table.h"

namespace ogive {

// The distance between groups' means in pooled standard deviations, averaged over all pairs. For
// levels it is Mahalanobis's distance between the shares (Yang and Dalton, 2012).
double StandardisedDifference(const VariableSummary& variable);

}  // namespace ogive
