#pragma once

#include "families/censored/censored_likelihood.h"

namespace ogive {

// Whether the likelihood is greatest where sigma is zero, for all rows or for some, because one
// linear predictor agrees with all their values and limits. `parameters` are where a fit ended, and
// may be followed by those of a layer.
bool ScaleVanishes(const CensoredLikelihood& likelihood, Vector parameters);

}  // namespace ogive
