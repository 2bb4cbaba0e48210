#pragma once

#include <functional>
#include <vector>

#include "likelihood/likelihood.h"
#include "solver/solution.h"

namespace ogive {

// Scoring as Hedeker, Siddiqui and Hu use it: each step solves with the sum of the outer products
// of the independent clusters' scores, and so needs no second derivatives.
Solution MaximiseByScoring(
    const Likelihood& likelihood,
    const std::function<std::vector<SparseVector>(const Vector&)>& cluster_scores, Vector start,
    const SolverSettings& settings);

}  // namespace ogive
