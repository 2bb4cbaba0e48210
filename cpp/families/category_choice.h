#pragma once

#include "core/options.h"
#include "table/factor.h"

namespace ogive {

// The categories that a prediction is asked for.
struct CategoryChoice {
  // Reads the option `categories`; by default, all.
  static CategoryChoice Read(const Levels& levels, Options& options);

  // As places among the levels.
  Codes places;
  // As `Prediction.columns` holds them.
  Value columns;
};

}  // namespace ogive
