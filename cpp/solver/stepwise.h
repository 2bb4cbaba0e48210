#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace ogive {

// For each of some ordered lists, which of its items are chosen.
using Subsets = std::vector<std::vector<bool>>;

// The score of each of several choices, which may be found at the same time.
using BatchScore = std::function<std::vector<double>(const std::vector<Subsets>&)>;

// Subsets of lists of these sizes whose score no single addition or removal lowers. The search
// starts from the best evenly spread subset of each list, because a curve with several bends can
// gain from many knots while it gains nothing from one. No subsets are scored twice.
Subsets SelectStepwise(const std::vector<size_t>& sizes, const BatchScore& score);

}  // namespace ogive
