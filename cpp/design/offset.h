#pragma once

#include "design/encoding.h"

namespace ogive {

// Starting values take this out of the baseline, so that a large offset does no harm.
inline double MeanOffset(const DesignMatrix& matrix, const Vector& weights) {
  return matrix.offset.empty() ? 0 : Dot(matrix.offset, weights) / Sum(weights);
}

}  // namespace ogive
