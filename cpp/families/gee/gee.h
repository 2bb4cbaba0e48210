#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeGee(Description& model);

std::unique_ptr<Model> BuildGeeModel(ModelInput& input);
std::unique_ptr<Predictor> MakeGeePredictor(const PredictorInput& input);

}  // namespace ogive
