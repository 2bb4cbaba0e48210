#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.h"
#include "analysis/figure.h"

namespace ogive {

// Numbers that follow from a fit and its rows, and are resampled beside the coefficients.
struct ResampledAnswer {
  Vector observed;
  // What each would be with no effect; NaN if it is not tested.
  Vector nulls;
  // The same numbers for a refit. `weights` has one for each row of its table. An error or an empty
  // result says that the replicate has none.
  std::function<Vector(const Fit&, const Table&, const Weights& weights)> measure;
  // Receives a figure for each.
  std::function<void(const std::vector<Figure>&)> report;
};

// Given the fit to the data themselves.
using AnswerMaker =
    std::function<ResampledAnswer(const Fit&, const Table&, const Weights& weights)>;

// The options of `bootstrap`.
struct BootstrapSpec {
  bool parametric = false;
  size_t replicates = 0;
  uint64_t seed = 1;
  double level = 0.95;
  std::vector<AnswerMaker> answers;
};

struct BootstrapRow {
  // The fit's estimate, with the replicates' spread, percentiles and p-value.
  WaldRow row;
  double bias = kNaN;
  // How many replicates have this coefficient.
  size_t replicates = 0;
};

struct BootstrapResult {
  std::vector<BootstrapRow> coefficients;
  size_t failed = 0;
  // As `CaseResampler` has them. Empty for a parametric bootstrap.
  std::string unit;
  double units = 0;
  Warnings warnings;
};

BootstrapResult Bootstrap(const Table& table, const Spec& spec, const BootstrapSpec& options,
                          const Monitor& monitor);

}  // namespace ogive
