// Monte Carlo EM for censored numbers (Fu 5.4). The E step fills each interval with draws from the
// model, by importance resampling; the M step is a weighted regression on the filled-in data.
#pragma once

#include "families/censored/censored_likelihood.h"
#include "solver/solution.h"

namespace ogive {

// Draws are cheap here, so the tolerance is tight: it leaves the estimates within about 0.015
// standard errors of the maximum.
inline SolverSettings CensoredMcemDefaults() {
  return {.tolerance = 1e-4, .max_iterations = 2000, .accelerate = true};
}

Solution MaximiseByMcem(const CensoredLikelihood& likelihood, const SolverSettings& settings);

// The information in the filled-in data, less the variance of its score (Fu's 5.10).
Derivatives LouisDerivatives(const CensoredData& data, const Vector& parameters, uint64_t seed);

}  // namespace ogive
