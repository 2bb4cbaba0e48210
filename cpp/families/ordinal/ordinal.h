#pragma once

#include <memory>

#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildOrdinalModel(ModelInput& input);
std::unique_ptr<Predictor> MakeOrdinalPredictor(const PredictorInput& input);

}  // namespace ogive
