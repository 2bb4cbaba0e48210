#pragma once

#include <memory>

#include "model/description.h"
#include "model/model.h"
#include "model/predictor.h"

namespace ogive {

inline Strings OrdinalTypes() {
  return {"cumulative", "continuation", "continuation-backward", "adjacent"};
}

void DescribeOrdinal(Description& model);

std::unique_ptr<Model> BuildOrdinalModel(ModelInput& input);
std::unique_ptr<Predictor> MakeOrdinalPredictor(const PredictorInput& input);

}  // namespace ogive
