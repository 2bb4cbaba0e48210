#pragma once

#include <memory>

#include "models/model.h"
#include "models/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildGeeModel(ModelInput& input);
std::unique_ptr<Predictor> MakeGeePredictor(const PredictorInput& input);

}  // namespace ogive
