#pragma once

#include "numeric/vector.h"

namespace ogive {

// The option `breaks`: periods of one width, or with stated ends.
struct Breaks {
  double width = 0;
  // Increasing from zero. Empty if there is a width.
  Vector ends;
};

}  // namespace ogive
