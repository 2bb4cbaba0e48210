#pragma once

#include "likelihood/likelihood.h"

namespace ogive {

// A start for Newton's method. For a threshold model with very many rows it is the maximum for a
// sample of them, which saves a pass or two over all; for any other, the likelihood's own.
Vector WarmStart(const Likelihood& likelihood);

}  // namespace ogive
