#pragma once

#include <memory>

#include "models/model.h"
#include "models/predictor.h"

namespace ogive {

// For a survival spec with the option `cure`.
std::unique_ptr<Model> BuildCureModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCurePredictor(const PredictorInput& input);

}  // namespace ogive
