#pragma once

#include "models/survival/product_limit.h"
#include "models/survival/steps.h"

namespace ogive {

// Turnbull's estimate for one group, as `SurvivalCurve` holds it: the step model without
// covariates. Errors come from the information, with jumps of zero held there.
Value TurnbullCurve(const SurvivalResponse& response, const Vector& weights, const Steps& steps,
                    const CurveIntervals& intervals, Warnings& warnings);

}  // namespace ogive
