#pragma once

#include "families/survival/step_layout.h"

namespace ogive {

// Interval-censored data offers about as many steps as it has rows, and nearly all their jumps are
// zero at the maximum. A layout with many such steps is cut down to those that the maximum uses, so
// that the information stays small. Any other is returned as it is.
StepLayout ReduceToSupport(StepLayout layout, const LinkPointer& link, const DesignMatrix& design,
                           const Vector& weights);

}  // namespace ogive
