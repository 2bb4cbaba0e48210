#pragma once

#include "numeric/vector.h"

namespace ogive {

// One number of an answer, whether its error is by the delta method, Rubin's rules or a bootstrap.
struct Figure {
  double estimate = kNaN;
  double std_error = kNaN;
  double low = kNaN;
  double high = kNaN;
  double p_value = kNaN;
};

}  // namespace ogive
