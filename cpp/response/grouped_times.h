#pragma once

#include "response/survival_response.h"

namespace ogive {

// Reads the option `breaks`, a width or the ends of the periods, and moves every time to a break.
// An event counts at the end of its period. A row censored inside a period is known to be
// event-free only through the period before, and an entry moves back likewise, so that the rows of
// one subject still join up.
void GroupTimes(Options& spec, Frame& frame, SurvivalResponse& response);

}  // namespace ogive
