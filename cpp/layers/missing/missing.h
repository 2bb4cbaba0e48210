// Covariates that are missing at random, as a layer over a model that is a sum over rows.
#pragma once

#include "model/law_input.h"
#include "model/model.h"

namespace ogive {

inline bool ModelsMissing(const Spec& spec, const Outline& /*outline*/) {
  return spec.missing == "model";
}

// Whether an outer layer will integrate something else out of the rows.
inline bool HasLatentEffects(const Spec& spec, const Outline& outline) {
  return spec.random || outline.random_terms > 0;
}

void DescribeMissing(Description& model);
// If every row used is complete, it is the inner model.
ModelPointer AddMissing(ModelInput& input, const ModelMaker& inner);
// The law of the outcome, given complete covariates.
LawPointer LoadMissingLaw(LawInput& input, const LawMaker& inner);

// Adds to a `rows-dropped` warning which value of `missing` would keep rows, if one would.
// `formula` is as it was before the model was built.
void PointToMissingModel(const Formula& formula, ModelInput& input);

}  // namespace ogive
