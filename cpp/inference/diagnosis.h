#pragma once

#include <vector>

#include "core/error.h"
#include "inference/estimates.h"
#include "solver/solution.h"

namespace ogive {

// Warns `separation`, naming the terms whose estimates are infinite, or `not-converged`.
void Diagnose(const Solution& solution, const std::vector<Coefficient>& coefficients,
              Warnings& warnings, bool offers_firth = false);

}  // namespace ogive
