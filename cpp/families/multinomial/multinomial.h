#pragma once

#include <memory>

#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

std::unique_ptr<Model> BuildMultinomialModel(ModelInput& input);
std::unique_ptr<Predictor> MakeMultinomialPredictor(const PredictorInput& input);

}  // namespace ogive
