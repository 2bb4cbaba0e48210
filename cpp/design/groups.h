#pragma once

#include <string>
#include <vector>

#include "design/frame.h"

namespace ogive {

// Rows grouped by each combination of some columns that occurs, the last column varying fastest.
struct Groups {
  // One group of all the rows.
  static Groups Whole(size_t rows) { return {.members = {{}}, .codes = Codes(rows)}; }
  // Divides each group by the levels of one more column.
  void Split(std::string name, Factor factor);

  size_t size() const { return members.size(); }
  // "celltype=adeno, trt=1", or "all" without columns.
  std::string Label(size_t group) const;

  Strings names;
  // How `ReadGroups` would find each column in new rows, spelt for saving.
  Strings learnt;
  std::vector<Levels> levels;
  // For each group, its level of each column.
  std::vector<Codes> members;
  // For each row, its group.
  Codes codes;
};

// The frame must already have been told to `Require` the columns. With none, there is one group.
Groups ReadGroups(const std::vector<Expression>& columns, Frame& frame);

}  // namespace ogive
