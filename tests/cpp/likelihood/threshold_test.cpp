#include "likelihood/sorted_rows.h"
#include "likelihood/threshold_likelihood.h"
#include "solver/newton.h"
#include "support/links.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Rows with open ends, and some that span several categories.
struct Sample {
  Sample(size_t rows, size_t width, int categories) : design{rows} {
    Random random(rows + width);
    const auto draw = [&](size_t) { return 2 * random.Uniform() - 1; };
    for (size_t j = 0; j < width; ++j) design.columns.emplace_back(Generate(rows, draw));
    design.offset = Generate(rows, draw);
    weights = Generate(rows, [&](size_t) { return 0.5 + random.Uniform(); });
    brackets.thresholds = categories - 1;
    for (size_t row = 0; row < rows; ++row) {
      const int lowest = static_cast<int>(row) % categories;
      const int highest = lowest + (row % 7 == 6 ? random.Below(categories) : 0);
      brackets.lower.push_back(lowest == 0 ? brackets.open_below() : lowest - 1);
      brackets.upper.push_back(highest >= categories - 1 ? brackets.open_above() : highest);
    }
    start =
        Generate(brackets.thresholds, [](size_t k) { return 0.6 * static_cast<double>(k) - 1; });
    parameters = start;
    for (size_t j = 0; j < width; ++j) parameters.push_back(draw(j) / 2);
  }

  ThresholdLikelihood Likelihood(const LinkChoice& link, double sign) const {
    return {MakeLink(link), sign, brackets, design, weights, start};
  }

  DesignMatrix design;
  Vector weights;
  Brackets brackets;
  Vector start;
  Vector parameters;
};

TEST_CASE("The threshold kernel has the right derivatives", "[threshold]") {
  const LinkChoice link = GENERATE(from_range(EveryLink()));
  const double sign = GENERATE(-1.0, 1.0);
  const auto [rows, width, categories] =
      GENERATE(table<size_t, size_t, int>({{8, 0, 2}, {31, 2, 3}, {301, 7, 6}}));
  CAPTURE(LinkName(link), sign, rows);
  const Sample sample(rows, width, categories);
  const ThresholdLikelihood likelihood = sample.Likelihood(link, sign);
  CheckDerivatives(likelihood, sample.parameters);
  CheckAgainstRows(likelihood, sample.parameters);
}

TEST_CASE("Rows whose probability underflows are still exact", "[threshold]") {
  const auto [link, far] = GENERATE(
      table<const char*, double>({{"logit", 900}, {"probit", 45}, {"cloglog", 8}, {"loglog", 8}}));
  CAPTURE(link);
  Sample sample(31, 2, 4);
  for (size_t row = 0; row < 8; ++row) sample.design.offset[row] = row < 4 ? far : -far;
  const ThresholdLikelihood likelihood = sample.Likelihood({link}, -1);
  CHECK(likelihood.Evaluate(sample.parameters, nullptr) < -1000);
  CheckDerivatives(likelihood, sample.parameters);
  CheckAgainstRows(likelihood, sample.parameters, 1e-8);
}

TEST_CASE("Blocks in which most upper bounds are open agree with the rows", "[threshold]") {
  Sample sample(601, 3, 6);
  for (size_t row = 0; row < 601; ++row) {
    if (row % 5 != 0) sample.brackets.upper[row] = sample.brackets.open_above();
  }
  CheckAgainstRows(sample.Likelihood({GENERATE("logit", "cloglog")}, 1), sample.parameters);
}

TEST_CASE("Unweighted blocks, which take one log, agree with the rows", "[threshold]") {
  // Tiny probabilities whose plain product would underflow, then some that underflow themselves.
  const double far = GENERATE(0.0, 600.0, 900.0);
  const size_t rows = GENERATE(31, 600);
  const bool weighs_last = GENERATE(false, true);
  CAPTURE(far, rows, weighs_last);
  Sample sample(rows, 3, 4);
  sample.weights.assign(rows, 1);
  if (weighs_last) sample.weights.back() = 2;
  for (size_t row = 0; row < 16; ++row) sample.design.offset[row] += far;
  CheckAgainstRows(sample.Likelihood({"logit"}, -1), sample.parameters, 1e-8);
}

TEST_CASE("Sorting the rows of a wide border changes nothing", "[threshold]") {
  Sample sample(5000, 21, 2500);
  for (size_t k = 0; k < sample.start.size(); ++k) sample.parameters[k] = sample.start[k] /= 500;
  const ThresholdLikelihood likelihood = sample.Likelihood({"logit"}, -1);
  const auto sorted = WithSortedRows(likelihood);
  REQUIRE(sorted != nullptr);
  Derivatives expected(likelihood.Shape());
  Derivatives found(sorted->Shape());
  CHECK(sorted->Evaluate(sample.parameters, &found) ==
        Approx(likelihood.Evaluate(sample.parameters, &expected)).epsilon(1e-12));
  CHECK(Discrepancy(found.gradient, expected.gradient) < 1e-9);
  CHECK(Discrepancy(found.information.band.values(), expected.information.band.values()) < 1e-9);
  CHECK(Discrepancy(found.information.border.values(), expected.information.border.values()) <
        1e-9);
  CHECK(Discrepancy(sorted->Start(), likelihood.Start()) < 1e-12);
}

TEST_CASE("Thresholds out of order are impossible", "[threshold]") {
  Sample sample(31, 2, 4);
  std::swap(sample.parameters[0], sample.parameters[1]);
  CHECK(sample.Likelihood({"logit"}, -1).Evaluate(sample.parameters, nullptr) == -kInfinity);
}

TEST_CASE("Newton's method reaches one maximum from near and far", "[newton]") {
  const char* link = GENERATE("logit", "probit", "cloglog", "cauchit");
  CAPTURE(link);
  const Sample sample(301, 3, 5);
  const ThresholdLikelihood likelihood = sample.Likelihood({link}, -1);
  const Solution near = MaximiseByNewton(likelihood, likelihood.Start(), {});
  const Solution far = MaximiseByNewton(likelihood, {-9, -8.9, 0, 7, 4, -4, 4}, {});
  REQUIRE(near.status == Solution::Status::kConverged);
  REQUIRE(far.status == Solution::Status::kConverged);
  CHECK(Discrepancy(far.parameters, near.parameters) < 1e-5);
  for (size_t i = 1; i < far.trace.size(); ++i) CHECK(far.trace[i] > far.trace[i - 1] - 1e-9);

  const Solution cut_short =
      MaximiseByNewton(likelihood, likelihood.Start(), {.max_iterations = 1});
  CHECK(cut_short.status == Solution::Status::kOutOfIterations);
  CHECK(cut_short.trace.size() == 2);
}

}  // namespace
}  // namespace ogive
