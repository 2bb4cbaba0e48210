// The algorithms of Wang (2012), chapters 3 and 4. Each alternates between the baseline for given
// coefficients, which is where they differ, and the coefficients for that baseline.
#pragma once

#include <string>

#include "algorithms/steps/step_data.h"
#include "model/model.h"

namespace ogive {

bool IsStepMethod(const std::string& name);
// "dca" and "recursive" need the transform of proportional odds.
Algorithm StepMethod(const std::string& name, const StepProblem& problem);

}  // namespace ogive
