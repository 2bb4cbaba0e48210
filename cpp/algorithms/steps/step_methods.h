// The algorithms of Wang (2012), chapters 3 and 4. Each alternates between the baseline for given
// coefficients, which is where they differ, and the coefficients for that baseline.
#pragma once

#include "algorithms/steps/step_data.h"
#include "model/model.h"

namespace ogive {

// Appends all that apply. "dca" and "recursive" need a transform that `is_odds`.
void AppendStepMethods(const StepProblem& problem, bool is_odds, std::vector<Method>& methods);
// The same for P(T <= t) = F(alpha(t) + eta), if F is in the logarithmic family.
void AppendStepMethods(const ThresholdLikelihood& likelihood, const Vector& event,
                       std::vector<Method>& methods);

// Fails, saying what it needs, if the spec names a published survival algorithm that is not
// offered.
void RejectUncoveredMethod(const Options& spec, const std::vector<Method>& offered);

}  // namespace ogive
