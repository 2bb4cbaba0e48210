#pragma once

#include <memory>

#include "api/registry.h"
#include "model/description.h"

namespace ogive {

void DescribeMixed(Description& model);

// The family's model with the formula's ( | ) terms added to its linear predictors.
std::unique_ptr<Model> BuildMixedModel(const Family& family, ModelInput& input);
// Turns predictions given the effects into those for a known cluster, a typical one, or the
// population.
std::unique_ptr<Predictor> MakeMixedPredictor(std::unique_ptr<Predictor> conditional,
                                              const PredictorInput& input);

}  // namespace ogive
