// The options of `averages`, checked against a fit and its data, with every default filled in. The
// same question can then be put to fits of other rows, such as resamples or imputed copies.
#pragma once

#include "analysis/averages/averages.h"
#include "table/edited_table.h"

namespace ogive {

struct Question {
  Question(const Fit& fit, const Table& table, const AverageSpec& given, Warnings& warnings);

  // Gives every row one of the `settings`, and the values of `at`.
  void Set(size_t setting, EditedTable& rows) const;
  // Whether it sets this column.
  bool Sets(const std::string& name) const;

  AverageSpec spec;
  // Without a variable there is one, which sets nothing.
  std::vector<Setting> settings;
  // Each setting that is compared, with its reference.
  std::vector<std::pair<size_t, size_t>> pairs;
  std::vector<Expression> by;
  // Whether the model lets the variable's effect differ by each column of `by`.
  bool has_interaction = false;

 private:
  void ChooseSettings(const Fit& fit, const Table& table, Warnings& warnings);
  void ChooseGroups(const Fit& fit, const Table& table, Warnings& warnings);
  void ChoosePrediction(const Fit& fit, const Table& table);

  std::vector<Setting> fixed_;
};

// The fit's subset, weights and design, with the order of levels of those columns alone.
FrameSpec FrameOfAverages(const Fit& fit, const Table& table,
                          const std::vector<Expression>& ordered);

}  // namespace ogive
