#include "families/survival/early_group.h"

#include <algorithm>
#include <array>

namespace ogive {
namespace {

struct Extent {
  double first_entry = kInfinity;
  // By this time some event has happened.
  double first_event = kInfinity;
  double last_alive = -kInfinity;
};

}  // namespace

bool MarksEarlyGroup(const ColumnValues& column, const SurvivalResponse& response,
                     const Codes& strata, size_t stratum_count) {
  std::vector<std::array<Extent, 2>> extents(stratum_count);
  double other = column[0];
  for (size_t row = 0; row < column.size(); ++row) {
    if (other == column[0]) other = column[row];
    if (column[row] != column[0] && column[row] != other) return false;
    Extent& extent = extents[strata[row]][column[row] == column[0] ? 0 : 1];
    extent.first_entry =
        std::min(extent.first_entry, response.entry.empty() ? 0 : response.entry[row]);
    extent.last_alive = std::max(extent.last_alive, response.time[row]);
    if (response.event[row] == 0) continue;
    const double by = response.upper.empty() ? response.time[row] : response.upper[row];
    extent.first_event = std::min(extent.first_event, by);
  }
  for (const size_t side : {0, 1}) {
    bool ordered = true;
    bool compared = false;
    for (const auto& pair : extents) {
      const Extent& early = pair[side];
      const Extent& late = pair[1 - side];
      ordered &= early.last_alive < late.first_event;
      compared |= late.first_entry < early.first_event && early.first_event <= late.last_alive;
    }
    if (ordered && compared) return true;
  }
  return false;
}

}  // namespace ogive
