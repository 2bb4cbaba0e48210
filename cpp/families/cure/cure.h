#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeCure(Description& model);

// For a survival spec with the option `cure`.
std::unique_ptr<Model> BuildCureModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCurePredictor(const PredictorInput& input);

}  // namespace ogive
