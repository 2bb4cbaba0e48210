#pragma once

#include "design/groups.h"
#include "numeric/matrix.h"

namespace ogive {

// Numbers cut at their quantiles into at most `bins` levels, each named by its range.
Factor Bin(const Vector& values, const Vector& weights, size_t bins);

// As `ReadGroups`, but a number with more than `bins` different values is binned. For each group,
// `descriptions` gets its `label`, its `count`, and in `at` the level or mean of each column.
Groups ReadBinnedGroups(const std::vector<Expression>& columns, size_t bins, Frame& frame,
                        Value::List& descriptions);

// The total weight of each category, with a row for each group.
Matrix CrossTabulate(const Groups& groups, const Codes& categories, size_t count,
                     const Vector& weights);

}  // namespace ogive
