#pragma once

#include "response/breaks.h"
#include "response/survival_response.h"

namespace ogive {

// Moves every time to one of the breaks, if there are any.
// An event counts at the end of its period. A row censored inside a period is known to be
// event-free only through the period before, and an entry moves back likewise, so that the rows of
// one subject still join up.
void GroupTimes(const std::optional<Breaks>& given, Frame& frame, SurvivalResponse& response);

}  // namespace ogive
