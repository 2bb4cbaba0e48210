#include "design/groups.h"

#include "numeric/rank.h"

namespace ogive {

std::string Groups::Label(size_t group) const {
  Strings parts;
  for (size_t j = 0; j < names.size(); ++j) {
    parts.push_back(Cat(names[j], "=", levels[j].Label(members[group][j])));
  }
  return parts.empty() ? "all" : Join(parts, ", ");
}

Groups ReadGroups(const std::vector<Expression>& columns, Frame& frame) {
  Groups groups{.members = {{}}, .codes = Codes(frame.rows())};
  for (const Expression& column : columns) {
    Factor factor = frame.Categorise(column, frame.Take(column));
    const auto width = static_cast<int64_t>(factor.levels.size());
    Vector pairs(frame.rows());
    for (size_t row = 0; row < pairs.size(); ++row) {
      pairs[row] = static_cast<double>(groups.codes[row] * width + factor.codes[row]);
    }
    Ranking ranking = Rank(pairs);
    std::vector<Codes> members;
    for (const double pair : ranking.distinct) {
      members.push_back(groups.members[static_cast<size_t>(static_cast<int64_t>(pair) / width)]);
      members.back().push_back(static_cast<int32_t>(static_cast<int64_t>(pair) % width));
    }
    groups.names.push_back(ogive::Label(column));
    groups.levels.push_back(std::move(factor.levels));
    groups.members = std::move(members);
    groups.codes = std::move(ranking.codes);
  }
  return groups;
}

}  // namespace ogive
