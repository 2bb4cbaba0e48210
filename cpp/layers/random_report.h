#pragma once

#include <vector>

#include "core/value.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "latent/marginal_likelihood.h"
#include "model/fit_parts.h"

namespace ogive {

struct FittedEffects {
  const RandomStructure& structure;
  const Estimates& estimates;
  const std::vector<Posterior>& posteriors;
  // Of a row's own latent error, for the intraclass correlation. NaN if it has none.
  Dual error_variance;
  double level;
  // As in `ModelParts`.
  Strings channels;
};

// For each ( | ) term its standard deviations, correlations and empirical Bayes
// effects, in the user's units. Warns `boundary` where a covariance matrix is singular.
std::vector<RandomEffects> ReportRandomEffects(const FittedEffects& fitted, Warnings& warnings);

void AddRandomEffectsTo(Nesting& nesting, const RandomStructure& structure, bool uniform);

std::string LevelLabel(const Groups& groups, size_t level);

// What `WithRandomEffects` reads.
Value SaveRandomEffects(const RandomStructure& structure, const std::vector<Posterior>& posteriors,
                        bool uniform);

}  // namespace ogive
