#pragma once

#include "core/value.h"

namespace ogive {

// A design's variance counts every sampled cluster, so a call with `survey` warns if `request`
// says, in "rowsRemoved", that preparing its data took rows out.
void WarnOfRemovedRows(const Value& request, Value& result);

}  // namespace ogive
