// Each gives a model the published algorithm that the option `method` names, if it names one.
// describe.h has already said whether it applies.
#pragma once

#include "model/model.h"

namespace ogive {

class CensoredModel;
class CureModel;
class FrailtyModel;
class MixedModel;
class OrdinalModel;
class SmoothModel;
class StepModel;

void UseCategoryEm(Model& model, ModelInput& input);
void UseOrdinalMethod(OrdinalModel& model, ModelInput& input);

void UseStepMethod(StepModel& model, ModelInput& input);
void UseCureMethod(CureModel& model, ModelInput& input);
void UseSplineEm(SmoothModel& model, ModelInput& input);
void UseCensoredMcem(CensoredModel& model, ModelInput& input);

void UseFrailtyMethod(FrailtyModel& model, ModelInput& input);
void UseMixedMethod(MixedModel& model, ModelInput& input);

}  // namespace ogive
