// The log odds at each cut in groups of rows, with no model. Where slopes are parallel, so are the
// lines that join each cut's values.
#pragma once

#include <vector>

#include "design/binned_groups.h"
#include "model/fit_parts.h"
#include "model/spec.h"

namespace ogive {

struct GroupLogits {
  GroupSummary group;
  Vector observed;
  Band band;
};

struct EmpiricalLogits {
  Strings categories;
  Strings cuts;
  std::vector<GroupLogits> groups;
  Warnings warnings;
};

// It reads the spec's formula, frame, type, link and level.
EmpiricalLogits FindEmpiricalLogits(const Table& table, const Spec& spec, size_t bins);

}  // namespace ogive
