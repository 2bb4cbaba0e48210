#include <cmath>

#include "algorithms/steps/transform.h"
#include "inference/band_spread.h"
#include "likelihood/efron.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

MemoryTable StartStopRows() {
  constexpr size_t kRows = 61;
  Random random(4);
  const auto whole = [&](double most) { return std::floor(most * random.Uniform()); };
  const Vector start = Generate(kRows, [&](size_t) { return whole(3); });
  MemoryTable table;
  table.Add("start", start);
  table.Add("stop", Generate(kRows, [&](size_t row) { return start[row] + 1 + whole(6); }));
  table.Add("status", Generate(kRows, [&](size_t) { return whole(2); }));
  table.Add("site", Generate(kRows, [&](size_t) { return whole(2); }));
  table.Add("w", Generate(kRows, [&](size_t) { return 0.2 + 12 * random.Uniform(); }));
  for (const char* name : {"x", "z", "o"}) {
    table.Add(name, Generate(kRows, [&](size_t) { return random.Uniform(); }));
  }
  return table;
}

TEST_CASE("Cox and cure likelihoods have the derivatives of their values", "[cox][cure]") {
  const MemoryTable table = StartStopRows();
  Value spec = GENERATE(Value::Record({{"model", "cox"}}),
                        Value::Record({{"model", "cox"}, {"weights", "w"}}),
                        Value::Record({{"model", "cox"}, {"weights", "w"}, {"ties", "breslow"}}),
                        Value::Record({{"model", "survival"}, {"cure", "~ z + offset(o)"}}));
  spec.Set("formula", GENERATE("Surv(stop, status) ~ x + z",
                               "Surv(start, stop, status) ~ x * z + offset(o) + strata(site)"));
  const Fitting fitting = Prepare(table, spec);
  const Likelihood& likelihood = fitting.model().likelihood();
  Vector parameters = likelihood.Start();
  for (double& parameter : parameters) parameter += 0.4;
  CheckDerivatives(likelihood, parameters);
}

TEST_CASE("Efron's correction by gamma functions equals its sum", "[cox]") {
  const int d = GENERATE(21, 500);
  const double a = d * GENERATE(1.0, 1.01, 7.0, 1e9);
  Vector sums(3);
  for (int j = 0; j < d; ++j) {
    sums = Moved(sums, 1, {std::log1p(-j / a), j / (a - j), -a * j / ((a - j) * (a - j))});
  }
  const Taylor correction = EfronCorrection(a, d);
  CHECK(Discrepancy({correction.value, correction.slope, correction.curvature}, sums) < 1e-11);
}

TEST_CASE("Each moment of a transform follows from the slope of the one before", "[mixture]") {
  const double r = GENERATE(-1.0, 0.0, 1.0, 2.5);
  const auto transform = r < 0 ? CureTransform({-0.3}, {0.4}) : LogarithmicTransform(r, {-0.3});
  constexpr double kAt = 0.7;
  constexpr double kStep = 1e-6;
  const auto derivative = [&](size_t s, double gap) {
    return transform->Moments(0, kAt + gap)[s] * std::exp(-transform->Drop(0, kAt, gap));
  };
  CHECK(transform->Rate(0, kAt) == Approx(derivative(1, 0)));
  for (size_t s = 1; s < FrailtyMoments().size(); ++s) {
    const double slope = (derivative(s - 1, kStep) - derivative(s - 1, -kStep)) / (2 * kStep);
    CHECK(-slope == Approx(derivative(s, 0)).epsilon(1e-6));
  }
}

TEST_CASE("The band of a sandwich equals the sum of its units' squared solves", "[sandwich]") {
  const size_t size = GENERATE(size_t{9}, kShortBand + 30);
  const size_t bandwidth = GENERATE(0, 1, 3);
  Random random(7);
  EnvelopeMatrix precision = EnvelopeMatrix::Banded(size, bandwidth);
  for (double& entry : precision.values()) entry = 2 * random.Uniform() - 1;
  for (size_t k = 0; k < size; ++k) precision(k, k) = 0.1 + 2 * static_cast<double>(bandwidth);
  const EnvelopeFactor factor = EnvelopeFactor::Of(precision).value();

  const auto spread = BandSpread::For(factor, 50);
  Matrix expected(size, size);
  for (int unit = 0; unit < 50; ++unit) {
    SparseVector score;
    Vector solved(size);
    for (size_t k = 0; k < size; ++k) {
      if (random.Uniform() < 0.3) score.push_back({k, solved[k] = random.Uniform() - 0.5});
    }
    spread->Add(unit, score);
    factor.Forward(solved.data(), 1);
    factor.Backward(solved.data(), 1);
    for (size_t i = 0; i < size; ++i)
      AddScaled(unit * solved[i], solved.data(), expected.row(i), size);
  }
  const EnvelopeMatrix found = spread->Finish();
  Vector kept;
  Vector wanted;
  for (size_t i = 0; i < size; ++i) {
    // A long diagonal band has no neighbours to keep.
    for (size_t j = bandwidth == 0 && size > kShortBand ? i : found.first(i); j <= i; ++j) {
      kept.push_back(found(i, j));
      wanted.push_back(expected(i, j));
    }
  }
  CHECK(Discrepancy(kept, wanted) < 1e-10);
}

}  // namespace
}  // namespace ogive
