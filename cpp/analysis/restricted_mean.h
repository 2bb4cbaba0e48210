#pragma once

#include "model/law.h"

namespace ogive {

// The log odds of the share of the time up to `horizon` that a row can expect to be free of the
// event: the area under its survival curve, against the area above. Its law must start at zero.
Dual RestrictedMeanIndex(const Law& law, size_t row, double horizon, const Location& location);

}  // namespace ogive
