// A long series of numbers as short text. Each is written as the difference between its bits and
// those of the number `stride` places before, five bits to a character.
#pragma once

#include "core/value.h"
#include "numeric/vector.h"

namespace ogive {

// Of the 52 bits of a fraction, `bits` are kept.
Value PackNumbers(const Vector& numbers, int bits = 52, size_t stride = 1);
// Also reads a plain array.
Vector UnpackNumbers(const Value& packed);

}  // namespace ogive
