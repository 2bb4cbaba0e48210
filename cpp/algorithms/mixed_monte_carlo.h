#pragma once

#include "layers/mixed/mixed_model.h"

namespace ogive {

// What follows the draws of the effects.
enum class MStep {
  // One scoring step in the regression on the draws (Fu, 3.3).
  kScoring,
  // That regression fitted in full, with all its coefficients together: Wang's usual MCEM.
  kJoint,
  // One step in a Poisson regression for each category: Wang's MCQEM.
  kPoisson,
};

// Monte Carlo EM for one grouping factor. The model must outlive the result.
Algorithm MixedMonteCarloEm(const MixedModel& model, MStep kind);

}  // namespace ogive
