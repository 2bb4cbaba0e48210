#pragma once

#include "families/survival/observed/product_limit.h"
#include "families/survival/steps.h"

namespace ogive {

// Turnbull's estimate for one group: the step model without
// covariates. Errors come from the information, with jumps of zero held there.
CurvePoints TurnbullCurve(const SurvivalResponse& response, const Vector& weights,
                          const Steps& steps, Warnings& warnings);

}  // namespace ogive
