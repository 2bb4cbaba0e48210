#pragma once

#include <memory>

#include "api/registry.h"
#include "model/description.h"

namespace ogive {

void DescribeSerial(Description& model);

// The ordinal model whose latent errors follow the autoregression that the option `serial` gives.
std::unique_ptr<Model> BuildSerialModel(const Family& family, ModelInput& input);
// Ordinal predictions for a row whose history is not known.
std::unique_ptr<Predictor> MakeSerialPredictor(const PredictorInput& input);

}  // namespace ogive
