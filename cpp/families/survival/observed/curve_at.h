#pragma once

#include "families/survival/observed/product_limit.h"
#include "response/survival_response.h"

namespace ogive {

// The curve that `points` hold for these rows, read at each of `times`: only `time`, `at_risk`,
// `log_height` and `log_error` are set. Past the follow-up, the height is NaN unless the curve is
// complete.
CurvePoints CurveAt(const CurvePoints& points, const SurvivalResponse& response,
                    const Vector& weights, const Vector& times);

}  // namespace ogive
