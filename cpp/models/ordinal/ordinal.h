#pragma once

#include <memory>

#include "models/model.h"
#include "models/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildOrdinalModel(ModelInput& input);
std::unique_ptr<Predictor> MakeOrdinalPredictor(const PredictorInput& input);

}  // namespace ogive
