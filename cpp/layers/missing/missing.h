// Covariates that are missing at random, as a layer over an ordinal or survival model.
#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

inline bool ModelsMissing(const Spec& spec, const Outline& /*outline*/) {
  return spec.missing == "model";
}

void DescribeMissing(Description& model);
// If every row used is complete, it is the inner model.
ModelPointer AddMissing(ModelInput& input, const ModelMaker& inner);
// The law of the outcome, given complete covariates.
LawPointer LoadMissingLaw(LawInput& input, const LawMaker& inner);

// Adds to a `rows-dropped` warning that the option would keep rows, if it would. `formula` is as it
// was before the model was built.
void PointToMissingModel(const Formula& formula, ModelInput& input);

}  // namespace ogive
