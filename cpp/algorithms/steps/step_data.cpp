#include "algorithms/steps/step_data.h"

namespace ogive {

StepData::StepData(const StepProblem& problem)
    : weights_(problem.likelihood.weights()),
      event_(problem.event),
      events_(problem.brackets.thresholds),
      opens_(size()) {
  const Brackets& brackets = problem.brackets;
  const int32_t open = brackets.open_below();
  // The last bucket takes the rows that meet no finite step.
  Codes keys(weights_.size(), 2 * open);
  for (size_t row = 0; row < keys.size(); ++row) {
    const int32_t lower = brackets.lower[row];
    const int32_t upper = brackets.upper[row];
    if (upper < open) {
      keys[row] = 2 * upper;
      events_[upper] += weights_[row];
      opens_[upper] = lower == open;
    } else if (lower < open) {
      keys[row] = 2 * lower + 1;
    }
  }
  rows_ = SortIntoBuckets(keys, 2 * size() + 1);
}

Vector StepData::Cumulated(Vector jumps) const {
  for (size_t step = 0; step < size(); ++step) jumps[step] += Before(jumps, step);
  return jumps;
}

Vector StepData::Jumps(Vector h) const {
  for (size_t step = size(); step-- > 0;) h[step] -= Before(h, step);
  return h;
}

}  // namespace ogive
