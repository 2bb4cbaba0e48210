#pragma once

#include "likelihood/threshold_likelihood.h"

namespace ogive {

// `ThresholdLikelihood::Evaluate` as a `BlockedKernel`, each stage a short loop over pairs of
// doubles.
double RunThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                          Derivatives* derivatives);

}  // namespace ogive
