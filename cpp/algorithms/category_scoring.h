// Fu's estimating equations for the binary coding, Σ D' V⁻¹ (y - F) = 0, where y holds a row's
// indicators, V is their covariance and D the slope of their means. The indicators are a linear
// recoding of the row's cell, so with p the probabilities of the cells and g the gradients of their
// logs, D' V⁻¹ (y - F) is g of the cell observed and D' V⁻¹ D is Σ p g g'. No V is ever inverted.
#pragma once

#include "likelihood/categorical_likelihood.h"
#include "solver/solution.h"

namespace ogive {

// Iterated weighted least squares on those equations. `stage` is what the monitor calls it.
Solution SolveByScoring(const CategoricalLikelihood& likelihood, const std::string& stage,
                        const SolverSettings& settings);

}  // namespace ogive
