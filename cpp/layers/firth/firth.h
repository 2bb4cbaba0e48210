// Firth's penalty, as a layer over a model of times, or one that knows the probability of every
// category.
#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

inline bool HasFirth(const Spec& spec, const Outline& /*outline*/) {
  return spec.penalty == "firth";
}

void DescribeFirth(Description& model);
ModelPointer AddFirth(ModelInput& input, const ModelMaker& inner);
// The penalty moves the estimates, and leaves the law as it is.
inline LawPointer LoadFirthLaw(LawInput& input, const LawMaker& inner) { return inner(input); }

}  // namespace ogive
