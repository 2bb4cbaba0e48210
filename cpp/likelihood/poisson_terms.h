#pragma once

#include "design/encoding.h"
#include "likelihood/likelihood.h"

namespace ogive {

// Adds what a Poisson regression has, for a likelihood whose only parameters are the slopes:
// X' (observed - expected) to the gradient, and X' diag(expected) X to the information.
void AddPoissonTerms(const DesignMatrix& design, const Vector& observed, const Vector& expected,
                     Derivatives& derivatives);

}  // namespace ogive
