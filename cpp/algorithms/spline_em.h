// Wang and Wang's EM algorithm for a spline baseline Λ(t) = Σ γ_l I_l(t) and right-censored times.
// Two sets of missing data make the likelihood a product: a gamma frailty u that multiplies each
// row's hazard, and for each event the spline term that caused it.
#pragma once

#include "families/survival/smooth_model.h"

namespace ogive {

// The law of u given a row's outcome, where `load` is Λ e^η. For proportional odds r is 1, and u is
// the sum of one or two exponential variables.
struct GammaPosterior {
  GammaPosterior(double r, double event, double load)
      : mean((1 + r * event) / (1 + r * load)), variance(r * mean / (1 + r * load)) {}

  double mean;
  double variance;
};

Solution MaximiseBySplineEm(const SmoothModel& model, const SolverSettings& settings);

// The complete data's information less the variance of their score (Louis, 1982).
Derivatives LouisDerivatives(const SmoothModel& model, const Vector& parameters);

}  // namespace ogive
