#pragma once

#include <functional>

namespace ogive {

// An x at which f crosses zero upwards, to about 1e-13. It steps out from `guess` until the sign
// changes, so x should be on a log scale. NaN if it finds no crossing.
double FindRisingRoot(const std::function<double(double)>& f, double guess);

}  // namespace ogive
