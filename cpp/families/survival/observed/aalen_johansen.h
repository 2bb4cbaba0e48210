#pragma once

#include "families/survival/observed/product_limit.h"
#include "families/survival/observed/sample.h"

namespace ogive {

// The cumulative incidence of the formula's event. Its errors are by the delta method, with the
// counts at each time taken as multinomial, as Greenwood's are.
CurvePoints AalenJohansenCurve(const Transitions& steps);

}  // namespace ogive
