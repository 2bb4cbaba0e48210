#pragma once

#include <memory>

#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

// For a survival spec with the option `cure`.
std::unique_ptr<Model> BuildCureModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCurePredictor(const PredictorInput& input);

}  // namespace ogive
