#include "design/cluster_level.h"

#include <map>
#include <utility>

namespace ogive {

std::vector<Groups> ReadRandomGroups(const Terms& right, Frame& frame) {
  std::vector<Groups> all;
  for (const Expression& bar : right.random) {
    const Terms groupings = ExpandTerms(bar.arguments[1], {});
    for (const Term& grouping : groupings.terms) {
      std::vector<Expression> columns;
      for (const size_t v : grouping) columns.push_back(groupings.variables[v]);
      all.push_back(ReadGroups(columns, frame));
    }
  }
  return all;
}

bool IsNested(const Groups& inner, const Groups& outer) {
  Codes parent(inner.size(), -1);
  for (size_t row = 0; row < inner.codes.size(); ++row) {
    const int32_t earlier = std::exchange(parent[inner.codes[row]], outer.codes[row]);
    if (earlier >= 0 && earlier != outer.codes[row]) return false;
  }
  return true;
}

bool IsClusterLevel(const Vector& values, const Groups& groups) {
  Vector of_group(groups.size(), kNaN);
  std::map<double, double> counts;
  double seen = 0;
  double agreements = 0;
  for (size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) continue;
    double& first = of_group[groups.codes[row]];
    if (!std::isnan(first) && first != values[row]) return false;
    agreements += std::isnan(first) ? 0 : 1;
    first = values[row];
    ++counts[first];
    ++seen;
  }
  double chance = 0;
  for (const auto& [value, count] : counts) chance += (count / seen) * (count / seen);
  return std::pow(chance, agreements) < 1e-3;
}

}  // namespace ogive
