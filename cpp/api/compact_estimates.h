// Format 2: the estimates of a Cox fit with many event times, in a size that does not grow with
// event times by slopes. The parameters keep every bit, and the covariance keeps what standard
// errors need to within 0.1%.
#pragma once

#include "inference/estimates.h"

namespace ogive {

bool SuitsCompactForm(const Estimates& estimates);
// In place of `Estimates::Save`.
Value SaveCompactly(const Estimates& estimates);
// Reads either form.
Estimates LoadEitherForm(const Value& saved);

}  // namespace ogive
