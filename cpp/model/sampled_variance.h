#pragma once

#include "model/model.h"

namespace ogive {

// Louis's variance, from the derivatives that `estimate` finds by drawing the missing data.
VarianceMethod LouisVariance(const Likelihood& likelihood,
                             std::function<Derivatives(const Vector& parameters)> estimate);

// Passes on a covariance that was found by sampling. Fails if sampling error cost a fit with a
// clear maximum its standard errors.
std::optional<Covariance> RequireSampled(std::optional<Covariance> covariance,
                                         const Solution& solution, std::string_view variance);

}  // namespace ogive
