#pragma once

#include "numeric/vector.h"

namespace ogive {

struct Ranking {
  // In increasing order.
  Vector distinct;
  // For each value, its place in `distinct`; -1 for NaN.
  Codes codes;
};

// Linear in the number of values, whether they are all different or nearly all tied.
Ranking Rank(const Vector& values);

// The positions of the values in increasing order, ties as they came. No value may be NaN.
Codes SortedOrder(const Vector& values);

}  // namespace ogive
