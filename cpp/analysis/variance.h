// Every variance of every model. A model gives only its scores and the inverse of its information.
#pragma once

#include "model/model.h"

namespace ogive {

// Reads the independent units, if the variance that the spec names is made from their scores.
std::optional<Units> ReadUnitsIfNeeded(ModelInput& input);

// Sets the fit's `estimates`, and its `extended` ones if the model has any.
void EstimateVariance(const Model& model, const Solution& solution, const ModelInput& input,
                      Fit& fit);

}  // namespace ogive
