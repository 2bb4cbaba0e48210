#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

void DescribeCox(Description& model);
ModelPointer BuildCoxModel(ModelInput& input);
LawPointer LoadCoxLaw(LawInput& input);

}  // namespace ogive
