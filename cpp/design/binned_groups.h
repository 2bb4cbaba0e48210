#pragma once

#include "design/groups.h"
#include "numeric/matrix.h"

namespace ogive {

// Numbers cut at their quantiles into at most `bins` levels, each named by its range.
Factor Bin(const Vector& values, const Vector& weights, size_t bins);

struct GroupSummary {
  // A column's level in the group or, for a number, its mean.
  struct Place {
    std::string column;
    std::optional<std::string> level;
    double mean = kNaN;
  };
  std::string label;
  std::vector<Place> at;
  double count = 0;
};

// As `ReadGroups`, but a number with more than `bins` different values is binned. Each group is
// added to `descriptions`.
Groups ReadBinnedGroups(const std::vector<Expression>& columns, size_t bins, Frame& frame,
                        std::vector<GroupSummary>& descriptions);

// The total weight of each category, with a row for each group.
Matrix CrossTabulate(const Groups& groups, const Codes& categories, size_t count,
                     const Vector& weights);

}  // namespace ogive
