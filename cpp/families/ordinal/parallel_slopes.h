// Score tests of an ordinal model against the one whose parallel slopes may differ between cuts.
#pragma once

#include "families/ordinal/ordinal_likelihood.h"
#include "model/model.h"

namespace ogive {

Alternative WithSlopesByCut(const OrdinalLikelihood& likelihood, const OrdinalDesign& design,
                            Vector parameters);

// Rao's test, with expected information unless rows are partly classified. With sandwich errors it
// is the generalised score test, in which the scores of the rows or clusters give the variance,
// or the model does if rows are independent and some category is rare. `stacked` is what `slr`
// maximises, and null for maximum likelihood.
ScoreTests TestParallelSlopes(const OrdinalLikelihood& likelihood, const OrdinalLikelihood* stacked,
                              const OrdinalDesign& design, Vector parameters, ModelInput& input);

}  // namespace ogive
