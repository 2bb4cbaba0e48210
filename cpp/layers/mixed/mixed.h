// The formula's ( | ) terms, as effects that are added to a model's linear predictors.
#pragma once

#include <memory>

#include "layers/mixed/mixed_model.h"
#include "model/law_input.h"

namespace ogive {

// A frailty and an autoregression take their one random intercept themselves.
inline bool HasRandomEffects(const Spec& spec, const Outline& outline) {
  return outline.random_terms > 0 && !outline.has_frailty && !spec.serial;
}

void DescribeMixed(Description& model);
std::unique_ptr<MixedModel> AddRandomEffects(ModelInput& input, const ModelMaker& inner);
LawPointer LoadMixedLaw(LawInput& input, const LawMaker& inner);

}  // namespace ogive
