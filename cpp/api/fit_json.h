#pragma once

#include "core/value.h"
#include "model/fit.h"

namespace ogive {

// The newest version of a fit. This build reads it and all before it, and writes the oldest that a
// fit needs.
inline constexpr int kFormatVersion = 2;

// `given_spec` is the spec as the user wrote it.
Value WriteFit(Fit fit, const Value& given_spec);

// The one way in for a saved fit. Fails unless it is whole, down to the law that its state holds.
Fit ReadFit(const Value& saved);

}  // namespace ogive
