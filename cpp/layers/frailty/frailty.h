// A frailty f is added to a survival model's linear predictor, for each row or for each level of
// one (1 | g) term. Its law has one parameter v, which is linear in covariates of its own.
#pragma once

#include <memory>

#include "api/registry.h"
#include "model/description.h"

namespace ogive {

void DescribeFrailty(Description& model);

// Whether the option `random` asks for a frailty, and not for ordinary random effects.
bool AsksForFrailty(const Family& family, const ModelInput& input);

std::unique_ptr<Model> BuildFrailtyModel(const Family& family, ModelInput& input);
// Turns predictions at f = 0 into those for a known cluster, a given frailty, or the population.
std::unique_ptr<Predictor> MakeFrailtyPredictor(std::unique_ptr<Predictor> conditional,
                                                const PredictorInput& input);

}  // namespace ogive
