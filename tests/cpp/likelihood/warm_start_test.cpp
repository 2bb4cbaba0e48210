#include "solver/warm_start.h"

#include "likelihood/threshold_likelihood.h"
#include "solver/newton.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Equally likely categories of a logistic latent value with one strong covariate. One row in nine
// is known only to be in its category or above.
struct Ratings {
  Ratings(size_t rows, size_t categories) : design{rows}, weights(rows, 1) {
    Random random(categories);
    const auto logit = [](double p) { return std::log(p / (1 - p)); };
    design.columns.emplace_back(Generate(rows, [&](size_t) { return 2 * random.Uniform() - 1; }));
    const Vector latent = Generate(
        rows, [&](size_t row) { return 3 * design.columns[0][row] + logit(random.Uniform()); });
    Vector sorted = latent;
    std::sort(sorted.begin(), sorted.end());
    brackets.thresholds = categories - 1;
    for (size_t row = 0; row < rows; ++row) {
      const size_t rank =
          std::lower_bound(sorted.begin(), sorted.end(), latent[row]) - sorted.begin();
      const auto category = static_cast<int32_t>(rank * categories / rows);
      const bool is_open = row % 9 == 0 || category + 1 == static_cast<int32_t>(categories);
      brackets.lower.push_back(category == 0 ? brackets.open_below() : category - 1);
      brackets.upper.push_back(is_open ? brackets.open_above() : category);
    }
    start = Generate(categories - 1, [&](size_t k) {
      return logit(static_cast<double>(k + 1) / static_cast<double>(categories));
    });
  }

  ThresholdLikelihood Likelihood() const {
    return {MakeLink({"logit"}), -1, brackets, design, weights, start};
  }

  DesignMatrix design;
  Vector weights;
  Brackets brackets;
  Vector start;
};

TEST_CASE("A warm start is nearer the maximum, and leads to the same one", "[newton]") {
  const auto [rows, categories] = GENERATE(table<size_t, size_t>({{50000, 3}, {30000, 500}}));
  CAPTURE(categories);
  const Ratings ratings(rows, categories);
  const ThresholdLikelihood likelihood = ratings.Likelihood();
  const Solution cold = MaximiseByNewton(likelihood, likelihood.Start(), {});
  const Solution warm = MaximiseByNewton(likelihood, WarmStart(likelihood), {});
  REQUIRE(warm.status == Solution::Status::kConverged);
  CHECK(Discrepancy(warm.parameters, cold.parameters) < 1e-6);
  const double best = cold.trace.back();
  CHECK(best - warm.trace.front() < (best - cold.trace.front()) / 5);
}

TEST_CASE("A small sample keeps the likelihood's own start", "[newton]") {
  const Ratings ratings(2000, 5);
  const ThresholdLikelihood likelihood = ratings.Likelihood();
  CHECK(WarmStart(likelihood) == likelihood.Start());
}

}  // namespace
}  // namespace ogive
