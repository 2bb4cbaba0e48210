#pragma once

#include <functional>
#include <vector>

#include "design/groups.h"
#include "model/law.h"
#include "numeric/buckets.h"

namespace ogive {

// The effects of each level of each grouping factor, drawn when a row first needs them.
class EffectDraws {
 public:
  // `codes` has each row's level.
  void AddFactor(Codes codes, size_t effects);
  // The effects of the row's level of each factor in turn.
  Vector Of(size_t row, const std::function<double()>& draw);

  // Calls `add` for each row's location. With `selects`, the effects' law holds at time 0, so a
  // cluster is drawn again until, under the `conditional` law, all its rows last until they enter.
  void AddToLocations(const Law& conditional, bool selects, Draws& draws,
                      const std::function<void(size_t row, Vector& location)>& add);

 private:
  struct DrawnFactor {
    Codes codes;
    Matrix effects;
    std::vector<uint64_t> drawn_in;
  };
  // The sets of rows that shared levels join, directly or through other rows.
  Buckets Clusters(size_t rows) const;

  std::vector<DrawnFactor> factors_;
  // Levels that were drawn in an earlier round are drawn again.
  uint64_t round_ = 1;
};

// For a grouping factor as `SaveRandomEffects` wrote it: its groups in new rows, and their columns.
Groups ReadSavedGroups(const Value& factor, Frame& frame);
void AppendGroupingColumns(const Value& factor, Strings& names);

}  // namespace ogive
