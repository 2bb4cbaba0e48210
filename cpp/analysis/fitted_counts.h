// Observed against fitted counts of each category, in groups of rows.
#pragma once

#include <optional>
#include <vector>

#include "analysis/analysis.h"
#include "design/binned_groups.h"

namespace ogive {

struct GroupCounts {
  GroupSummary group;
  Vector observed;
  Vector fitted;
  Vector residual;
};

struct FittedCounts {
  Strings categories;
  std::vector<GroupCounts> groups;
  // Pearson's and the deviance, where the groups are the patterns of independent rows.
  std::vector<ChiSquareTest> tests;
  Warnings warnings;
};

// Groups by the columns `by`, or else by pattern where those are few, or else by fitted score.
FittedCounts CountFitted(const Table& table, const Spec& spec, const std::optional<Strings>& by,
                         std::optional<size_t> given_bins, const Monitor& monitor);

}  // namespace ogive
