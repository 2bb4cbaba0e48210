// Score tests of an ordinal model against the one whose parallel slopes may differ between cuts.
#pragma once

#include "families/ordinal/ordinal_likelihood.h"
#include "model/model.h"

namespace ogive {

// Rao's test, with expected information unless rows are partly classified. With sandwich errors it
// is the generalised score test, in which the scores of the rows or clusters give the variance.
// `stacked` says that the likelihood is that of `slr`.
ScoreTests TestParallelSlopes(const OrdinalLikelihood& likelihood, const OrdinalDesign& design,
                              bool stacked, Vector parameters, ModelInput& input);

}  // namespace ogive
