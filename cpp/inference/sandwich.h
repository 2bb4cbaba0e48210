// Variances from the scores s of independent units, whose sum of outer products is J = Σ s s'.
#pragma once

#include "inference/covariance.h"
#include "inference/unit_scores.h"

namespace ogive {

// V J V, where the bread V is the inverse of an information matrix. It stays valid when the model
// is wrong about anything but the independence of the units.
Covariance Sandwich(const Covariance& bread, Scores scores, Units units);

// The inverse of J, for a model with `banded` parameters in its band and `dense` others. Fails if J
// is singular, or too large to hold.
Covariance OuterProduct(size_t banded, size_t dense, const UnitScores& scores);

}  // namespace ogive
