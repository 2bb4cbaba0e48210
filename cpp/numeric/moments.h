#pragma once

#include "numeric/vector.h"

namespace ogive {

struct Moments {
  double mean;
  double least;
  double most;
};

// The weighted mean and the range of at least one value.
Moments MomentsOf(const Vector& values, const Vector& weights);
// The weighted mean square about the mean.
double VarianceOf(const Vector& values, const Vector& weights);

}  // namespace ogive
