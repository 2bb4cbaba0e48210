#pragma once

#include <memory>

#include "families/ordinal/ordinal_model.h"
#include "model/description.h"
#include "model/law_input.h"

namespace ogive {

void DescribeOrdinal(Description& model);
std::unique_ptr<OrdinalModel> BuildOrdinalModel(ModelInput& input);
LawPointer LoadOrdinalLaw(LawInput& input);

}  // namespace ogive
