#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeCox(Description& model);

std::unique_ptr<Model> BuildCoxModel(ModelInput& input);
std::unique_ptr<Predictor> MakeCoxPredictor(const PredictorInput& input);

}  // namespace ogive
