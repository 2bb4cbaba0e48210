#pragma once

#include "families/ordinal/ordinal_likelihood.h"

namespace ogive {

// Fails as `bad-option` if a change in some scale effect could be undone by the other parameters,
// as when a factor has both a scale effect and a slope at every cut. The solver cannot be left to
// notice: along such a curved ridge the information is only nearly singular.
void RequireIdentifiedScale(const OrdinalLikelihood& likelihood, const OrdinalDesign& design);

}  // namespace ogive
