// What terms such as scale(), poly() and rcs() learn from.
#pragma once

#include "table/table.h"

namespace ogive {

// The values that are not missing, in increasing order. Fails, naming `user`, if there are none or
// if one is infinite.
Vector SeenValues(const Vector& values, const std::string& user, const Table& table);

// Interpolated as R does by default.
double QuantileOf(const Vector& sorted, double share);

}  // namespace ogive
