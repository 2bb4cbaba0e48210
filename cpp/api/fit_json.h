#pragma once

#include "core/value.h"
#include "model/fit.h"

namespace ogive {

// The version of the fits that this build writes. It reads this one and all before it.
inline constexpr int kFormatVersion = 1;

// `given_spec` is the spec as the user wrote it.
Value WriteFit(Fit fit, const Value& given_spec);

// The one way in for a saved fit. Fails unless it is whole, down to the law that its state holds.
Fit ReadFit(const Value& saved);

}  // namespace ogive
