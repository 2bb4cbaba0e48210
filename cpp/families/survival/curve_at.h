#pragma once

#include "families/survival/product_limit.h"
#include "response/survival_response.h"

namespace ogive {

// The curve that `points` hold for these rows, read at each of `times`: only `time`, `at_risk`,
// `log_survival` and `log_error` are set. Past the follow-up, survival is NaN unless it is zero.
CurvePoints CurveAt(const CurvePoints& points, const SurvivalResponse& response,
                    const Vector& weights, const Vector& times);

}  // namespace ogive
