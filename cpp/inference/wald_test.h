#pragma once

#include "inference/estimates.h"

namespace ogive {

// The chi-squared statistic for the hypothesis that all the quantities are zero. NaN if their
// covariance is unknown or singular.
double WaldStatistic(const std::vector<Dual>& quantities, const Estimates& estimates);

}  // namespace ogive
