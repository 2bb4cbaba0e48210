#pragma once

#include <memory>

#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildGeeModel(ModelInput& input);
std::unique_ptr<Predictor> MakeGeePredictor(const PredictorInput& input);

}  // namespace ogive
