#include "solver/warm_start.h"

#include "likelihood/threshold_likelihood.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// The sample is one run of rows in every kThinning, so that it reads whole cache lines.
constexpr size_t kRun = 8;
constexpr size_t kThinning = 16;
// With fewer sampled rows for each parameter, the sample's maximum is no better a start.
constexpr size_t kRowsPerParameter = 1000;

template <class Item>
std::vector<Item> Thinned(const std::vector<Item>& values) {
  std::vector<Item> sample;
  sample.reserve(values.size() / kThinning + kRun);
  for (size_t first = 0; first + kRun <= values.size(); first += kRun * kThinning) {
    sample.insert(sample.end(), values.data() + first, values.data() + first + kRun);
  }
  return sample;
}

}  // namespace

Vector WarmStart(const Likelihood& likelihood) {
  Vector start = likelihood.Start();
  const auto* all = dynamic_cast<const ThresholdLikelihood*>(&likelihood);
  if (all == nullptr || all->rows() / kThinning < kRowsPerParameter * start.size()) return start;

  const Vector weights = Thinned(all->weights());
  DesignMatrix design{weights.size(), {}, Thinned(all->design().offset)};
  for (const Vector& column : all->design().columns) design.columns.push_back(Thinned(column));
  const Brackets& brackets = all->brackets();
  // The link outlives this function, so it is lent without a share in its ownership.
  const ThresholdLikelihood sample(
      LinkPointer(LinkPointer(), &all->link()), all->sign(),
      {brackets.thresholds, Thinned(brackets.lower), Thinned(brackets.upper)}, design, weights, {});
  // A sample can lack a rare category or level. It then does not converge, and is not used.
  const Solution solution =
      MaximiseByNewton(sample, start, {.tolerance = 0.05, .max_iterations = 5});
  const bool usable = solution.status == Solution::Status::kConverged &&
                      all->Admits(solution.parameters) &&
                      MaxAbs(Moved(start, -1, solution.parameters)) < 10;
  return usable ? solution.parameters : start;
}

}  // namespace ogive
