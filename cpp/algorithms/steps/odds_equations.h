// The score equations of a discrete proportional odds model in the jumps of H (Wang, IV.14):
//
//     d_k / ΔH_k = Σ_{i >= k} c_i(H_i),
//
// where d_k counts the events at step k. The load c_i sums 1 / (θ + H_i) over the rows that leave
// at step i or have their event at step i + 1, θ being a row's odds of survival. In the PO mixture
// θ is a random U, and each term is its expectation given the row's outcome.
#pragma once

#include <functional>

#include "algorithms/steps/step_data.h"

namespace ogive {

using Load = std::function<double(size_t step, double h)>;

// For a transform that is proportional odds. The arguments must outlive the result.
Load OddsLoad(const StepData& data, const Transform& transform);
// The E step of the PO mixture, at the baseline `previous`. The arguments must outlive the result.
Load ImputedLoad(const StepData& data, const Transform& transform, const Vector& previous);

// One step of the difference of convex functions algorithm (III.11).
Vector DcaStep(const StepData& data, const Load& load, const Vector& h);
// Runs the equations backwards from the last H, which is chosen so that they arrive at H_0 = 0
// (III.13). The search starts from `guess`.
Vector SolveRecursively(const StepData& data, const Load& load, const Vector& guess);

}  // namespace ogive
