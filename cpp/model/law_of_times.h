// What follows for any law of a time from its distribution function and hazard.
#pragma once

#include "model/law.h"

namespace ogive {

// The index of a law of steps, leaving out any jump at the time itself.
Dual IndexJustBefore(const Law& law, size_t row, double time, const Location& location);
// The working value of `Quantity::kDensity` for any law of times, from its index and hazard.
Dual LogDensityOfTime(const Law& law, size_t row, double time, const Location& location);

}  // namespace ogive
