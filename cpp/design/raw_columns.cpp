#include "design/raw_columns.h"

#include <utility>

#include "design/spline_term.h"

namespace ogive {

Vector RawColumns::Take(const DesignColumn& column, bool consume) {
  const SplineTerm* spline =
      column.variables.size() == 1 ? encoding_.variables[column.variables[0]].spline() : nullptr;
  if (spline == nullptr) return encoding_.RawColumn(column, inputs_, rows_, consume);
  if (std::exchange(spline_, spline) != spline || parts_[column.parts[0]].empty()) {
    parts_ = spline->Parts(inputs_[column.variables[0]]);
  }
  return std::exchange(parts_[column.parts[0]], {});
}

}  // namespace ogive
