#pragma once

#include "model/model.h"
#include "response/timeline.h"

namespace ogive {

// Cox's model with its baseline among the parameters, for a layer to add effects to.
ModelPointer BuildFullCoxModel(ModelInput& input, SurvivalResponse response, Strata strata);

}  // namespace ogive
