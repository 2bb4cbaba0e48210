#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

void DescribeGee(Description& model);
ModelPointer BuildGeeModel(ModelInput& input);
LawPointer LoadGeeLaw(LawInput& input);

}  // namespace ogive
