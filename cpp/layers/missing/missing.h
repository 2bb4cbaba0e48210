// Covariates that are missing at random, as a layer over an ordinal or survival model.
#pragma once

#include "api/registry.h"
#include "model/description.h"

namespace ogive {

void DescribeMissing(Description& model);

// For `missing: "model"`. If every row used is complete, it is the family's own model.
std::unique_ptr<Model> BuildMissingModel(const Family& family, ModelInput& input);

// Adds to a `rows-dropped` warning that the option would keep rows, if it would. `formula` is as it
// was before the model was built.
void PointToMissingModel(const Formula& formula, ModelInput& input);

}  // namespace ogive
