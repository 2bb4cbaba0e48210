#pragma once

#include <memory>

#include "families/cure/cure_model.h"
#include "model/law_input.h"

namespace ogive {

inline bool HasCure(const Spec& spec) { return spec.cure.has_value(); }

void DescribeCure(Description& model);
std::unique_ptr<CureModel> BuildCureModel(ModelInput& input);
LawPointer LoadCureLaw(LawInput& input);

}  // namespace ogive
