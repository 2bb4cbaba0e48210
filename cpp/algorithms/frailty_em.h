// Cottone's algorithms, which treat the frailties as missing data.
#pragma once

#include <optional>

#include "inference/covariance.h"
#include "layers/frailty/frailty_likelihood.h"
#include "solver/solution.h"

namespace ogive {

// For a binary law. The E step gives each unit its probability of being frail.
Solution MaximiseByFrailtyEm(const FrailtyLikelihood& likelihood, const SolverSettings& settings);
// For a continuous law. The E step draws the frailties by adaptive rejection sampling.
Solution MaximiseByFrailtyMcem(const FrailtyLikelihood& likelihood, const SolverSettings& settings);

// Rubin's W + (1 + 1/m) B from m fits to imputed frailties. It is dense, so for a short baseline.
//
// Each imputation first draws the parameters from their own normal approximation. Imputing at the
// estimate itself would make the variance far too small, since the frailties hold nearly all of the
// information on their law.
std::optional<Covariance> ImputationVariance(const FrailtyLikelihood& likelihood,
                                             const Solution& solution, uint64_t seed);

}  // namespace ogive
