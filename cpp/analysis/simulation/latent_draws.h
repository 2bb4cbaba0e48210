#pragma once

#include "analysis/simulation/outcome_law.h"
#include "design/frame.h"

namespace ogive {

// What the random effects or shared frailty of a fit are grouped by.
std::vector<Expression> GroupingColumns(const Value& fit);

// Each row's linear predictors, with new random effects or frailties added. Where their law holds
// at time 0 and rows enter late, they are those of clusters that lasted until entry.
std::vector<Vector> DrawLocations(const PredictorInput& input, const OutcomeLaw& law, Frame& frame,
                                  Random& random);

// The latent error of each row of a fit with `serial`; otherwise empty.
Vector DrawSerialErrors(const PredictorInput& input, Frame& frame, Random& random);

}  // namespace ogive
