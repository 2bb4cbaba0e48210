#pragma once

#include "design/encoding.h"

namespace ogive {

// x'b + offset in every row.
inline Vector LinearPredictors(const DesignMatrix& design, const double* slopes) {
  Vector eta = design.offset;
  eta.resize(design.rows);
  for (size_t j = 0; j < design.columns.size(); ++j) {
    AddScaled(slopes[j], design.columns[j].data(), eta.data(), eta.size());
  }
  return eta;
}

}  // namespace ogive
