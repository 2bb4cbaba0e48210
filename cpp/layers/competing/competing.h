// Competing events. By default they get a model of their own, of the same form as the event's, and
// the two hazards together give absolute risks. A model of the subdistribution hazard needs no
// second model: its own distribution function is the risk.
#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

inline bool HasCompeting(const Spec& spec, const Outline& /*outline*/) {
  return spec.competing.has_value();
}

void DescribeCompeting(Description& model);
ModelPointer AddCompeting(ModelInput& input, const ModelMaker& inner);
LawPointer LoadCompetingLaw(LawInput& input, const LawMaker& inner);

}  // namespace ogive
