#pragma once

#include "families/multinomial/multinomial_likelihood.h"

namespace ogive {

// The value, gradient and information in one blocked pass, for rows whose category is known.
double RunMultinomialKernel(const MultinomialLikelihood& likelihood, const Vector& parameters,
                            Derivatives* derivatives);

// `DifferentiateBatch` for such rows, given the category of each.
void RunMultinomialBatch(const Codes& categories, PieceBatch& batch);

}  // namespace ogive
