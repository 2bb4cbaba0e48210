// How well a fit predicts some rows. bindings/types/assessment.ts says what each member means.
#pragma once

#include "analysis/checks/observed.h"
#include "core/monitor.h"

namespace ogive {

struct AssessSpec {
  // What is predicted in each column. Chosen from the data if absent.
  std::optional<Vector> times;
  std::optional<Strings> categories;
  // Increasing.
  Vector thresholds;
  size_t bins = 10;
  std::string effects;
  // In place of the fit's. Empty text keeps every row.
  OptionalText subset;
  double level = 0.95;

  // So that a resample's measures line up with the first: for each column, the predictions at which
  // one group of the plot gives way to the next.
  std::vector<Vector> group_limits;
  bool is_resample = false;
};

// Estimates with their intervals, which are NaN where there are none.
struct Measure : Band {
  void Add(double value, double error, double least, double most);

  Vector corrected;
};

struct CalibrationPoints {
  Vector count;
  Vector predicted;
  Measure observed;
};

struct Assessment {
  // Every measure, in an order that is the same for resamples.
  std::vector<Measure*> Measures();

  // The options that make a resample's columns and groups the same as these.
  AssessSpec settled;
  // "by", "at-least", "above", "equal" or "mean".
  std::string event;
  Headings columns;
  size_t rows = 0;
  double nobs = 0;
  std::optional<double> events;

  Measure concordance;
  Measure slope;
  // "refit" or "logistic".
  std::string slope_method;
  // The rest have an entry for each column.
  Vector observed;
  Vector expected;
  Measure in_the_large;
  Measure intercept;
  std::vector<CalibrationPoints> points;
  Measure brier;
  Measure null_brier;
  Measure scaled_brier;
  std::vector<Measure> net_benefit;
  std::vector<Vector> treat_all;

  size_t replicates = 0;
  size_t failed = 0;
  Warnings warnings;
};

// `weights` has one for each row of the table, and stands for the fit's weights, subset and design.
// With `is_resample` there are no errors.
Assessment Assess(const Fit& fit, const Table& table, const std::optional<Weights>& weights,
                  const AssessSpec& spec);

// Fits the spec afresh to resamples of the rows that gave the fit, and takes off each measure the
// mean by which those fits do better on their own rows than on these (Harrell and others, 1996).
void RemoveOptimism(const Fit& fit, const Table& table, size_t replicates, uint64_t seed,
                    const Monitor& monitor, Assessment& assessment);

}  // namespace ogive
