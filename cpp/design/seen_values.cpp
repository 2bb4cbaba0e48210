#include "design/seen_values.h"

#include <algorithm>

#include "core/error.h"

namespace ogive {

Vector SeenValues(const Vector& values, const std::string& user, const Table& table) {
  const auto infinite =
      RowsWhere(values.size(), [&](size_t row) { return std::isinf(values[row]); });
  if (!infinite.empty()) {
    Fail(kBadValue, user, " is given an infinite value in ", table.NameRows(infinite),
         ". Correct those values; the log of zero is a common cause.");
  }
  Vector seen = values;
  std::erase_if(seen, [](double x) { return std::isnan(x); });
  if (seen.empty()) Fail(kNoVariation, user, " is missing in every row. Leave it out.");
  std::sort(seen.begin(), seen.end());
  return seen;
}

double QuantileOf(const Vector& sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<size_t>(position);
  const double step = sorted[std::min(below + 1, sorted.size() - 1)] - sorted[below];
  return sorted[below] + (position - static_cast<double>(below)) * step;
}

}  // namespace ogive
