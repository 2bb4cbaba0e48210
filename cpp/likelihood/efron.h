#pragma once

#include "numeric/taylor.h"

namespace ogive {

// Efron's method takes tied events out of the risk set one by one, each as an average event. With d
// of them, whose risk is a share d / a of the set's, it adds to the log of the denominator
//
//     Σ log(1 - j / a) over j = 0, ..., d - 1   =   log Γ(a + 1) - log Γ(a - d + 1) - d log a.
//
// The second form costs the same for any d, and serves weights that are not whole numbers.
// Derivatives are in log a. For d >= 1: less than one event is no tie.
Taylor EfronCorrection(double a, double d);

}  // namespace ogive
