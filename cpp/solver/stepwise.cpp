#include "solver/stepwise.h"

#include <algorithm>

namespace ogive {
namespace {

// An item must earn this, so that rounding never decides.
constexpr double kLeastGain = 1e-5;

std::vector<bool> EvenlySpread(size_t count, size_t size) {
  std::vector<bool> chosen(size);
  for (size_t k = 1; k <= count; ++k) chosen[(2 * k * (size + 1) / (count + 1) + 1) / 2 - 1] = true;
  return chosen;
}

}  // namespace

Subsets SelectStepwise(const std::vector<size_t>& sizes, const BatchScore& score) {
  Subsets best;
  for (const size_t size : sizes) best.emplace_back(size);
  double least = score({best})[0];
  // Whatever was tried is no better than the best, so it need not be tried again.
  std::vector<Subsets> tried{best};
  const auto consider = [&](std::vector<Subsets> trials) {
    std::erase_if(trials, [&](const Subsets& trial) {
      return std::find(tried.begin(), tried.end(), trial) != tried.end();
    });
    std::vector<double> values = score(trials);
    for (size_t t = 0; t < trials.size(); ++t) {
      for (const std::vector<bool>& chosen : trials[t]) {
        values[t] +=
            kLeastGain * static_cast<double>(std::count(chosen.begin(), chosen.end(), true));
      }
      if (values[t] < least) {
        least = values[t];
        best = trials[t];
      }
      tried.push_back(std::move(trials[t]));
    }
  };

  for (size_t list = 0; list < sizes.size(); ++list) {
    std::vector<Subsets> spreads(sizes[list], best);
    for (size_t k = 0; k < sizes[list]; ++k) spreads[k][list] = EvenlySpread(k + 1, sizes[list]);
    consider(std::move(spreads));
  }
  for (Subsets before; before != best;) {
    before = best;
    for (size_t list = 0; list < sizes.size(); ++list) {
      std::vector<Subsets> neighbours(sizes[list], best);
      for (size_t k = 0; k < sizes[list]; ++k) neighbours[k][list][k].flip();
      consider(std::move(neighbours));
    }
  }
  return best;
}

}  // namespace ogive
