#pragma once

#include <cstddef>

namespace ogive {

// The option `quadrature`. A count of zero leaves the choice to the model.
struct QuadratureSpec {
  size_t points = 0;
  size_t samples = 0;
  bool adaptive = true;
};

}  // namespace ogive
