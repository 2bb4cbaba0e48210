// A covariate may belong to a cluster and not to its rows, as a patient's sex does among visits.
#pragma once

#include "design/groups.h"

namespace ogive {

// The grouping of each ( | ) term. The frame must have been told to `Require` their columns.
std::vector<Groups> ReadRandomGroups(const Terms& right, Frame& frame);

// Whether each group of `inner` lies within one of `outer`.
bool IsNested(const Groups& inner, const Groups& outer);

// Whether the values that are not NaN agree within every group, and chance would not explain it.
bool IsClusterLevel(const Vector& values, const Groups& groups);

}  // namespace ogive
