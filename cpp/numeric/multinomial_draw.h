#pragma once

#include "numeric/random.h"
#include "numeric/vector.h"

namespace ogive {

// How often each item comes up in `draws` draws with replacement, when item i has `sizes[i]`
// chances. The sizes are whole numbers. The time hardly grows with the number of draws.
Vector DrawCounts(const Vector& sizes, double draws, Random& random);

}  // namespace ogive
