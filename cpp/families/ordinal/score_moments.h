#pragma once

#include "families/ordinal/ordinal_likelihood.h"

namespace ogive {

// Σ w E[s s'], as a lower triangle, where s is a row's score under `criterion` and its category is
// drawn from `model`. That is the middle of a sandwich for independent rows. With a `metric` Q,
// each term is also multiplied by s' Q s.
Matrix ImpliedScoreMoments(const OrdinalLikelihood& criterion, const OrdinalLikelihood& model,
                           const Vector& parameters, const Matrix* metric = nullptr);

}  // namespace ogive
