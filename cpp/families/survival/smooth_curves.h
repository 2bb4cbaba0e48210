#pragma once

#include "families/curves.h"

namespace ogive {

// For a fit of model "survival" with a spline or parametric baseline.
std::unique_ptr<Predictor> MakeSmoothPredictor(const PredictorInput& input);

}  // namespace ogive
