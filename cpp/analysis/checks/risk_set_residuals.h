// Residuals that compare each event with the others who were at risk of it.
#pragma once

#include "analysis/checks/fitted_rows.h"

namespace ogive {

struct RiskSetResiduals {
  // Each row's share of the events of the sets that it is in.
  Vector expected;
  // For an event, each column less its mean over the set, weighted by hazard. NaN in other rows.
  Matrix schoenfeld;
};

// The law must have been loaded for `Quantity::kHazard`. Each column has a value for each row seen.
RiskSetResiduals CompareWithRiskSets(const Fit& fit, const FittedRows& fitted, const Observed& seen,
                                     const std::vector<Vector>& columns);

}  // namespace ogive
