#pragma once

#include <string>

#include "core/value.h"
#include "response/risk_table.h"

namespace ogive {

// The Kaplan-Meier curve with Greenwood's errors and its median, as `SurvivalCurve` holds them.
// `interval` is the scale on which intervals are symmetric: "log", "log-log" or "plain".
Value ProductLimitCurve(const RiskTable& risk, const std::string& interval, double level);

}  // namespace ogive
