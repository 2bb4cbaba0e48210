#pragma once

#include "likelihood/categorical_likelihood.h"

namespace ogive {

// The score, and Σ p g g' in the `DenseShape`, where p are the probabilities of a row's cells and g
// the gradients of their logs. That is the expected information if every row's category is known. A
// partly classified row has its range as one cell, and each category outside it as another.
Derivatives ExpectedDerivatives(const CategoricalLikelihood& likelihood, const Vector& parameters);

}  // namespace ogive
