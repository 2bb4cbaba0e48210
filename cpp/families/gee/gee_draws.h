#pragma once

#include <vector>

#include "model/law.h"

namespace ogive {

// For each outcome of a gee, a number or a category's place in each row. A gee fixes only means,
// variances and the working association; the rest of the joint law is a normal copula's.
std::vector<Vector> DrawGeeOutcomes(const Law& law, const Fit& fit, Draws& draws,
                                    Warnings& warnings);

}  // namespace ogive
