// Standardised predictions: a variable is set to each of its values in every row, and the
// predictions are averaged and compared.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/predictor.h"
#include "core/monitor.h"

namespace ogive {

// A value that a column is set to: a number, or else a level.
struct Setting {
  std::string label;
  double number = kNaN;
};

// The options of `averages`. Values are spelt as labels.
struct AverageSpec {
  std::optional<std::string> variable;
  std::optional<Strings> values;
  std::optional<std::string> reference;
  // Other columns, each with the value that every row is given.
  std::vector<std::pair<std::string, std::string>> at;
  Strings by;
  bool is_pairwise = false;
  bool is_ratio = false;
  PredictSpec prediction;
  double level = 0.95;
};

// Places in `Averages::groups` and `Averages::settings`.
struct Average {
  size_t group;
  size_t setting;
  Band band;
  // The weight of the group's rows that have the setting already; NaN if that is not known.
  double observed = kNaN;
};

struct Contrast {
  size_t group;
  size_t setting;
  size_t reference;
  Band band;
  Vector p_values;
  // By Holm's method, among the contrasts of one group and column.
  Vector adjusted_p_values;
  // One over a difference of risks.
  std::optional<Band> number_needed;
  // Of an ordinal outcome: the chance that a row with the setting is higher than one with the
  // reference, ties halved.
  std::optional<Estimate> superiority;
  double superiority_p_value = kNaN;
};

struct AveragedGroup {
  // Its level of each column of `by`.
  Strings levels;
  double rows = 0;
  double weight = 0;
};

struct Averages {
  std::string type;
  Headings columns;
  // Empty without random effects or a frailty.
  std::string effects;
  // What exp() of a difference of linear predictors is called, if it means anything.
  std::string ratio;
  std::vector<Setting> settings;
  std::vector<AveragedGroup> groups;
  std::vector<Average> averages;
  std::vector<Contrast> contrasts;
  // For each column, that the contrasts are the same in every group. Empty if there is no test.
  std::vector<ChiSquareTest> interaction;
  Warnings warnings;
};

Averages FindAverages(const Fit& fit, const Table& table, const AverageSpec& spec,
                      const Monitor& monitor);

// Adds whatever a reader of the result must know of the fit, and of numbers that are lacking.
void WarnOfAverages(const Fit& fit, const AverageSpec& spec, Averages& result);

}  // namespace ogive
