#pragma once

#include "likelihood/likelihood.h"

namespace ogive {

// A start for Newton's method. For a threshold model with very many rows it comes from a fit to a
// sample of them, with few thresholds, which saves a pass or two over all. For any other model it
// is the likelihood's own.
Vector WarmStart(const Likelihood& likelihood);

}  // namespace ogive
