#pragma once

#include "design/encoding.h"

namespace ogive {

// x'b + offset in every row.
inline Vector LinearPredictors(const DesignMatrix& design, const double* slopes) {
  Vector eta = design.offset;
  eta.resize(design.rows);
  design.AddProduct(slopes, eta);
  return eta;
}

}  // namespace ogive
