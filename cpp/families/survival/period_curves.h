#pragma once

#include "families/curves.h"

namespace ogive {

// For a fit of model "survival" with a step baseline.
std::unique_ptr<Predictor> MakeStepPredictor(const PredictorInput& input);

}  // namespace ogive
