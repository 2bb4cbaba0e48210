#pragma once

#include <memory>

#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildSurvivalModel(ModelInput& input);
std::unique_ptr<Predictor> MakeSurvivalPredictor(const PredictorInput& input);

std::unique_ptr<Model> BuildHazardModel(ModelInput& input);
std::unique_ptr<Predictor> MakeHazardPredictor(const PredictorInput& input);

}  // namespace ogive
