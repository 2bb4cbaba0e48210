#include "model/law_of_times.h"

#include "links/link.h"
#include "table/near_ties.h"

namespace ogive {

Dual IndexJustBefore(const Law& law, size_t row, double time, const Location& location) {
  size_t earlier = 0;
  for (size_t end = law.CountJumps(row); earlier < end;) {
    const size_t middle = earlier + (end - earlier) / 2;
    const double jump = law.Jump(row, middle);
    if (jump < time && !SameButForRounding(jump, time)) {
      earlier = middle + 1;
    } else {
      end = middle;
    }
  }
  if (earlier == 0) return -kInfinity;
  return law.At(Quantity::kDistribution, row, law.Jump(row, earlier - 1), location);
}

Dual LogDensityOfTime(const Law& law, size_t row, double time, const Location& location) {
  const LinkPointer link = law.ScaleOf(Quantity::kDistribution).link;
  const Dual index = law.At(Quantity::kDistribution, row, time, location);
  if (!law.support().is_discrete) {
    return law.At(Quantity::kHazard, row, time, location) +
           LogInterval(*link, index, Dual(kInfinity));
  }
  return LogInterval(*link, IndexJustBefore(law, row, time, location), index);
}

}  // namespace ogive
