#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

void DescribeMultinomial(Description& model);

std::unique_ptr<Model> BuildMultinomialModel(ModelInput& input);
std::unique_ptr<Predictor> MakeMultinomialPredictor(const PredictorInput& input);

}  // namespace ogive
