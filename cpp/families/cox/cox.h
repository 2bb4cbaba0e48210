#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

void DescribeCox(Description& model);
ModelPointer BuildCoxModel(ModelInput& input);
LawPointer LoadCoxLaw(LawInput& input);

// Fine and Gray's model of the subdistribution hazard, whose law has the form of Cox's.
inline bool IsFineGray(const Spec& spec) { return spec.hazard == "subdistribution"; }
void DescribeFineGray(Description& model);
ModelPointer BuildFineGrayModel(ModelInput& input);

}  // namespace ogive
