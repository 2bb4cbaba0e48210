#pragma once

#include <cstdint>
#include <optional>

#include "inference/covariance.h"
#include "likelihood/likelihood.h"

namespace ogive {

// Wang's variance (2.4), which needs no derivative: the curvature of a quadratic fitted by least
// squares to the log-likelihood at random points near the estimates. For a likelihood without a
// band. Empty if that quadratic has no maximum.
std::optional<Covariance> QuadraticFitCovariance(const Likelihood& likelihood,
                                                 const Vector& estimates, uint64_t seed);

}  // namespace ogive
