#pragma once

#include <memory>

#include "families/censored/censored_model.h"
#include "model/law_input.h"

namespace ogive {

void DescribeCensored(Description& model);
std::unique_ptr<CensoredModel> BuildCensoredModel(ModelInput& input);
LawPointer LoadCensoredLaw(LawInput& input);

}  // namespace ogive
