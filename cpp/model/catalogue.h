// The way from a spec to its model, for code that serves every model. api/registry.cpp, which alone
// knows them all, defines these.
#pragma once

#include <memory>

#include "model/description.h"
#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

// The values of the option `model`.
Strings ModelNames();

// Each is the family's, inside every layer that the spec asks for.
Description Describe(const Spec& spec, const Outline& outline);
ModelPointer BuildModel(ModelInput& input);
LawPointer LoadLaw(LawInput input);

}  // namespace ogive
