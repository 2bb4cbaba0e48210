#pragma once

#include <functional>

#include "families/survival/steps.h"

namespace ogive {

// Under late entry a risk set can empty and then fill again. Nothing links the curve before such a
// time to the curve after it, so these say what was assumed. `where` completes a sentence about a
// stratum, as `Strata::Where` does.
void WarnOfRiskGaps(const SurvivalResponse& response, const Steps& steps, const Codes& strata,
                    const std::function<std::string(size_t)>& where, Warnings& warnings);

}  // namespace ogive
