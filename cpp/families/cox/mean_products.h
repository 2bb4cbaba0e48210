#pragma once

#include "likelihood/risk_sweep.h"
#include "numeric/matrix.h"

namespace ogive {

// With S and D the sums of risk times x over a set and over its events, a set adds
//
//     all S S' + tied D D' + between (S D' + D S')
//
// to the information. That is p² products for each set. But S changes only by a row at a time, and
// a row of a packed design has few entries, so following those changes can be far quicker.
struct MeanProducts {
  double all = 0;
  double tied = 0;
  double between = 0;
};

// Whether that is quicker here, and these risks are all on one scale.
bool ShouldFollowChanges(const RiskSets& sets, const DesignMatrix& design, const RiskSweep& sweep);

// Adds those terms to a lower triangle. False, with nothing added, if rounding would spoil them.
bool AddByChanges(const RiskSets& sets, const DesignMatrix& design, const Vector& risk,
                  const std::vector<MeanProducts>& weights, const Vector& totals, Matrix& out);

}  // namespace ogive
