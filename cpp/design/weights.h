#pragma once

#include "numeric/vector.h"

namespace ogive {

// A weight for each row. Both kinds multiply the row's log-likelihood; they differ in its errors.
struct Weights {
  enum class Kind {
    // A row of weight w is w observations.
    kFrequency,
    // A row is one observation that stands for w.
    kSampling,
  };
  Vector values;
  Kind kind = Kind::kFrequency;
};

}  // namespace ogive
