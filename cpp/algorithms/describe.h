// When each published algorithm applies. These amend the description of the model that they solve.
#pragma once

#include "model/description.h"

namespace ogive {

// "em", for ordered and unordered categories; and Fu's "wls", "slr" and "elr".
void OfferCategoryEm(Description& model);
void OfferOrdinalMethods(Description& model);
// Wang's algorithms for a step baseline, and Wang and Wang's "em" for a spline.
void OfferSurvivalMethods(Description& model);
void OfferCensoredMcem(Description& model);
// Cottone's "em" and "mcem".
void OfferFrailtyMethods(Description& model);
// "mcem" or "mcqem", and Hedeker's "fisher-scoring".
void OfferMixedMethods(Description& model);

}  // namespace ogive
