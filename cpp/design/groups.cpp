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

void Groups::Split(std::string name, Factor factor) {
  const auto width = static_cast<int64_t>(factor.levels.size());
  Vector pairs(codes.size());
  for (size_t row = 0; row < pairs.size(); ++row) {
    pairs[row] = static_cast<double>(codes[row] * width + factor.codes[row]);
  }
  Ranking ranking = Rank(pairs);
  std::vector<Codes> finer;
  for (const double pair : ranking.distinct) {
    finer.push_back(members[static_cast<size_t>(static_cast<int64_t>(pair) / width)]);
    finer.back().push_back(static_cast<int32_t>(static_cast<int64_t>(pair) % width));
  }
  names.push_back(std::move(name));
  levels.push_back(std::move(factor.levels));
  members = std::move(finer);
  codes = std::move(ranking.codes);
}

Groups ReadGroups(const std::vector<Expression>& columns, Frame& frame) {
  Groups groups = Groups::Whole(frame.rows());
  for (const Expression& column : columns) {
    groups.Split(Label(column), frame.Categorise(column, frame.Take(column)));
    groups.learnt.push_back(Deparse(frame.Learnt(column)));
  }
  return groups;
}

}  // namespace ogive
