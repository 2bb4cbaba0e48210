#pragma once

#include <string>

#include "core/value.h"

namespace ogive {

// For a fit's spec: the name of its estimator if that does not maximise the fit's `logLik`, so that
// differences in `logLik` are not chi-squared. Otherwise empty.
std::string OtherEstimator(const Value& spec);

}  // namespace ogive
