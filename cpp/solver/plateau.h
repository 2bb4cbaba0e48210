#pragma once

#include <functional>

#include "likelihood/likelihood.h"
#include "solver/solution.h"

namespace ogive {

// A link with a thin tail can reach an infinite maximum, to within rounding, in a few steps, and
// leave no drift to watch. What shows it is a parameter with next to no information, on one side of
// which the log-likelihood never falls. The result is that direction, or empty if there is none.
// `solution` has converged, and `climb` takes a few steps from a point.
Vector DriftOnPlateau(const Likelihood& likelihood, const Solution& solution,
                      const std::function<Solution(Vector)>& climb);

}  // namespace ogive
