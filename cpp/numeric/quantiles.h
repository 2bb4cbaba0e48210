#pragma once

#include "numeric/vector.h"

namespace ogive {

// The `count` quantiles that cut the values into equal shares, interpolated as R does by default.
// A weight counts as that many repeats. Weights that average below one are scaled up to one.
Vector EvenQuantiles(const Vector& values, const Vector& weights, size_t count);

}  // namespace ogive
