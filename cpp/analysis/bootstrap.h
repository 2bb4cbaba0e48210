#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.h"

namespace ogive {

// The options of `bootstrap`.
struct BootstrapSpec {
  bool parametric = false;
  size_t replicates = 0;
  uint64_t seed = 1;
  double level = 0.95;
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
