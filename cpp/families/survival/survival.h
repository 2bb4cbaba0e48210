#pragma once

#include <memory>

#include "families/survival/smooth_model.h"
#include "families/survival/step_model.h"
#include "model/law_input.h"

namespace ogive {

inline bool HasSteps(const Spec& spec) { return spec.baseline.empty() || spec.baseline == "step"; }

void DescribeSurvival(Description& model);
std::unique_ptr<StepModel> BuildStepModel(ModelInput& input);
LawPointer LoadStepLaw(LawInput& input);
// With a spline or parametric baseline.
std::unique_ptr<SmoothModel> BuildSmoothModel(ModelInput& input);
LawPointer LoadSmoothLaw(LawInput& input);

// With any baseline, as the short-term part of a cure model.
ModelPointer BuildShortTermModel(ModelInput& input, SurvivalData data);
inline LawPointer LoadShortTermLaw(LawInput& input) {
  return HasSteps(input.fit.spec) ? LoadStepLaw(input) : LoadSmoothLaw(input);
}

void DescribeDiscreteHazard(Description& model);
ModelPointer BuildHazardModel(ModelInput& input);
LawPointer LoadHazardLaw(LawInput& input);

}  // namespace ogive
