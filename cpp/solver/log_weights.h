#pragma once

#include "likelihood/likelihood.h"

namespace ogive {

// Where a slope is infinite, weights that multiply e^(linear predictor) go geometrically to zero or
// infinity with it. That path is curved, so Newton's method only creeps along it. This follows it
// from a point in the logs of the weights, where it is straight. The result is the direction in
// which the other parameters go for ever, or empty if there is none or the model has no weights.
Vector DriftInLogWeights(const Likelihood& likelihood, const Vector& from);

}  // namespace ogive
