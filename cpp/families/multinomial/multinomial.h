#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

void DescribeMultinomial(Description& model);
ModelPointer BuildMultinomialModel(ModelInput& input);
LawPointer LoadMultinomialLaw(LawInput& input);

}  // namespace ogive
