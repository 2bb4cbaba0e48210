// A frailty f is added to a model's linear predictor, for each row or for each level of
// one (1 | g) term. Its law has one parameter v, which is linear in covariates of its own.
#pragma once

#include <memory>

#include "layers/frailty/frailty_model.h"
#include "model/law_input.h"

namespace ogive {

inline bool HasFrailty(const Spec& /*spec*/, const Outline& outline) { return outline.has_frailty; }

void DescribeFrailty(Description& model);
std::unique_ptr<FrailtyModel> AddFrailty(ModelInput& input, const ModelMaker& inner);
// Turns the law at f = 0 into that of a known cluster, a given frailty, or the population.
LawPointer LoadFrailtyLaw(LawInput& input, const LawMaker& inner);

}  // namespace ogive
