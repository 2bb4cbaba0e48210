// Residuals that set each row's outcome beside its fitted law.
#pragma once

#include "analysis/checks/fitted_rows.h"

namespace ogive {

// A row for each row seen, and a column for each of `columns`, which this names if there are
// several. The law must have been loaded for `Quantity::kHazard`, so that it is a cluster's own.
Matrix OutcomeResiduals(const std::string& type, const Fit& fit, const FittedRows& fitted,
                        const Observed& seen, Strings& columns);

// Of a count of 0 or 1 that had this expectation.
double DevianceOfCount(double count, double expected);

}  // namespace ogive
