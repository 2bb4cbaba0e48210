#pragma once

#include "likelihood/threshold_likelihood.h"

namespace ogive {

// The value, gradient and information of a `ThresholdLikelihood` in one pass over the data. Rows go
// through in blocks that stay in cache, each stage a short loop over pairs of doubles.
double RunThresholdKernel(const ThresholdLikelihood& likelihood, const Vector& parameters,
                          Derivatives* derivatives);

}  // namespace ogive
