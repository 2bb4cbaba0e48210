#pragma once

#include <memory>

#include "models/model.h"
#include "models/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildCoxModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCoxPredictor(const PredictorInput& input);

}  // namespace ogive
