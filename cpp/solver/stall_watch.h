#pragma once

#include <algorithm>

#include "solver/solution.h"

namespace ogive {

// For a method that converges linearly. Its distance from a solution must halve about forty times,
// so one halving that takes twice its share of the iterations allowed shows that it never will.
class StallWatch {
 public:
  explicit StallWatch(const SolverSettings& settings)
      : patience_(std::max(30, settings.max_iterations / 20)) {}

  // Call it once in each iteration.
  bool HasStalled(double distance) {
    if (!(distance < to_beat_)) return ++waited_ > patience_;
    to_beat_ = distance / 2;
    waited_ = 0;
    return false;
  }

 private:
  int patience_;
  int waited_ = 0;
  double to_beat_ = kInfinity;
};

}  // namespace ogive
