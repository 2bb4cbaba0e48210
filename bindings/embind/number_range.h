#pragma once

#include <emscripten/val.h>

#include <limits>
#include <vector>

namespace ogive {

// The least and greatest of some numbers, NaN aside.
struct NumberRange {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
};

// Copies a Float64Array, and finds its range while each piece is still in the processor's cache.
std::vector<double> CopyWithRange(const emscripten::val& array, NumberRange& range);

}  // namespace ogive
