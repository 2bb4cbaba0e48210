#pragma once

#include "likelihood/threshold_likelihood.h"

namespace ogive {

// A start for Newton's method. With very many rows it comes from a fit to a
// sample of them, with few thresholds, which saves a pass or two over all. Otherwise it is the
// likelihood's own.
Vector WarmStart(const ThresholdLikelihood& all);

}  // namespace ogive
