// An ordinal model whose latent errors follow the autoregression that the option `serial` gives.
#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

inline bool HasSerial(const Spec& spec, const Outline& /*outline*/) {
  return spec.serial.has_value();
}

void DescribeSerial(Description& model);
ModelPointer AddSerial(ModelInput& input, const ModelMaker& inner);
LawPointer LoadSerialLaw(LawInput& input, const LawMaker& inner);

}  // namespace ogive
