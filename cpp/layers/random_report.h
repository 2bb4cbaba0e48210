#pragma once

#include <vector>

#include "inference/estimates.h"
#include "latent/marginal_likelihood.h"

namespace ogive {

struct FittedEffects {
  const RandomStructure& structure;
  const Estimates& estimates;
  const std::vector<Posterior>& posteriors;
  // Of a row's own latent error, for the intraclass correlation. NaN if it has none.
  Dual error_variance;
  // Gives the confidence level and the response's categories.
  const Value& fit;
};

// `Fit.random`: for each ( | ) term its standard deviations, correlations and empirical Bayes
// effects, in the user's units. Warns `boundary` where a covariance matrix is singular.
Value ReportRandomEffects(const FittedEffects& fitted, Warnings& warnings);

// What `MakeMixedPredictor` reads.
Value SaveRandomEffects(const RandomStructure& structure, const std::vector<Posterior>& posteriors,
                        bool uniform);

}  // namespace ogive
