#pragma once

#include "algorithms/steps/step_data.h"

namespace ogive {

// One EM step of the PH mixture (Wang, 4.4) from the baseline `previous`. Given its U, a row
// survives with chance exp(-U H), so each new jump Δ solves an equation of its own:
//
//     Σ_{events} E U / (exp(U Δ) - 1) = Σ_{survivors} E U.
//
// This is (IV.6) less the events' own E U on each side, which can be large enough to swamp the
// rest.
Vector PhMixtureStep(const StepData& data, const Transform& transform, const Vector& previous);

}  // namespace ogive
