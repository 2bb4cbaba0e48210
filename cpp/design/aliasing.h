#pragma once

#include "design/design.h"

namespace ogive {

// Drops each column that is, to rounding, a combination of the baseline and the columns before it,
// and warns `aliased`. Such a column has no coefficient of its own.
void DropAliased(Design& design, Frame& frame, const DesignOptions& options);

}  // namespace ogive
