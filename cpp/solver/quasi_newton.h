#pragma once

#include <functional>

#include "numeric/vector.h"

namespace ogive {

// The value at x, or -Inf. Where it is finite, the gradient is written too.
using Objective = std::function<double(const Vector& x, Vector& gradient)>;

// Limited-memory BFGS over x > 0, for variables scaled so that the curvature is about one. It stops
// once the gradient has shrunk to `reduction` of its first length. `observe` hears each new x.
Vector MaximiseByQuasiNewton(const Objective& objective, Vector x, double reduction,
                             const std::function<void(const Vector&)>& observe);

}  // namespace ogive
