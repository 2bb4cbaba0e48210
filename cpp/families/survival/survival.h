#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeSurvival(Description& model);
void DescribeDiscreteHazard(Description& model);

std::unique_ptr<Model> BuildSurvivalModel(ModelInput& input);
std::unique_ptr<Predictor> MakeSurvivalPredictor(const PredictorInput& input);

std::unique_ptr<Model> BuildHazardModel(ModelInput& input);
std::unique_ptr<Predictor> MakeHazardPredictor(const PredictorInput& input);

}  // namespace ogive
