// EM for partly classified outcomes. The E step shares each row among the categories of its range,
// in proportion to their probabilities. The M step is a weighted fit to those completed rows.
#pragma once

#include "likelihood/categorical_likelihood.h"
#include "solver/solution.h"

namespace ogive {

Solution SolveByCategoryEm(const CategoricalLikelihood& likelihood, const SolverSettings& settings);

// Louis's formula: the information of the completed rows, less the variance of their scores.
Derivatives LouisDerivatives(const CategoricalLikelihood& likelihood, const Vector& parameters);

}  // namespace ogive
