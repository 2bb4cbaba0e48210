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

Subsets SelectStepwise(const std::vector<size_t>& sizes,
                       const std::function<double(const Subsets&)>& score) {
  Subsets best;
  for (const size_t size : sizes) best.emplace_back(size);
  double least = score(best);
  // Whatever was tried is no better than the best, so it need not be tried again.
  std::vector<Subsets> tried{best};
  const auto consider = [&](Subsets trial) {
    if (std::find(tried.begin(), tried.end(), trial) != tried.end()) return;
    double value = score(trial);
    for (const std::vector<bool>& chosen : trial) {
      value += kLeastGain * static_cast<double>(std::count(chosen.begin(), chosen.end(), true));
    }
    if (value < least) {
      least = value;
      best = trial;
    }
    tried.push_back(std::move(trial));
  };

  for (size_t list = 0; list < sizes.size(); ++list) {
    for (size_t count = 1; count <= sizes[list]; ++count) {
      Subsets trial = best;
      trial[list] = EvenlySpread(count, sizes[list]);
      consider(std::move(trial));
    }
  }
  for (Subsets before; before != best;) {
    before = best;
    for (size_t list = 0; list < sizes.size(); ++list) {
      std::vector<Subsets> neighbours(sizes[list], best);
      for (size_t k = 0; k < sizes[list]; ++k) {
        neighbours[k][list][k].flip();
        consider(std::move(neighbours[k]));
      }
    }
  }
  return best;
}

}  // namespace ogive
