// The cut-off of a profile interval, from the law that the likelihood ratio has in data drawn from
// the fit, in place of chi-squared.
#pragma once

#include <vector>

#include "analysis/analysis.h"

namespace ogive {

struct Calibration {
  size_t replicates = 0;
  size_t failed = 0;
  // For each coefficient, twice the fall in log-likelihood that ends its interval.
  Vector cutoffs;
};

// Enough to put about ten beyond the cut-off.
size_t UsualReplicates(double level);

// Draws from the model at `top`. `chosen` are places among its coefficients.
Calibration Calibrate(Analysis& analysis, const Summit& top, const std::vector<size_t>& chosen,
                      double level, size_t replicates, const Monitor& monitor);

}  // namespace ogive
