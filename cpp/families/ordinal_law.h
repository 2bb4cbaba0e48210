#pragma once

#include "model/law_input.h"

namespace ogive {

// The law of an ordinal outcome of any type, from what `OrdinalDesign::Save` wrote into `designs`.
LawPointer LoadLawOfCuts(LawInput& input, const Value& designs);

}  // namespace ogive
