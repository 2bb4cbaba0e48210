// Each shortcut, against the general calculation that it stands for.

#include "families/cox/mean_products.h"
#include "families/cox/partial_likelihood.h"
#include "families/gee/plackett_series.h"
#include "families/gee/working.h"
#include "families/ordinal/ordinal_kernel.h"
#include "families/survival/hub_likelihood.h"
#include "layers/firth/firth_likelihood.h"
#include "likelihood/expected_information.h"
#include "likelihood/piece_batch.h"
#include "solver/newton.h"
#include "solver/stall_watch.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

MemoryTable People(size_t rows) {
  Random random(3);
  MemoryTable table;
  const auto add = [&](const char* name, const std::function<double(size_t)>& draw) {
    table.Add(name, Generate(rows, draw));
  };
  for (const char* name : {"x", "v", "o", "w"})
    add(name, [&](size_t) { return 0.5 + random.Uniform(); });
  add("y", [&](size_t) { return random.Below(5); });
  add("status", [&](size_t) { return random.Below(4) > 0; });
  add("site", [](size_t row) { return row % 31; });
  add("arm", [&](size_t) { return random.Below(2); });
  const Vector time = Generate(rows, [&](size_t) { return 1 - std::log(random.Uniform()); });
  add("time", [&](size_t row) { return time[row]; });
  add("day", [&](size_t row) { return std::ceil(100 * time[row]); });
  add("entry", [&](size_t row) { return row % 5 == 0 ? 1.2 * std::floor(time[row] / 1.3) : 0; });
  add("lo", [&](size_t row) { return time[row] - row % 2 * random.Uniform() / 2; });
  add("hi", [&](size_t row) { return time[row] + row % 2 * random.Uniform() / 2; });
  return table;
}

Value SpecOf(const char* model, const std::string& formula) {
  return Value::Record({{"model", model}, {"formula", formula}, {"weights", "w"}});
}

// Thresholds stay as they start, which keeps them in order.
Vector WithSlopes(const Likelihood& likelihood, double size) {
  Random random(5);
  Vector parameters = likelihood.Start();
  for (size_t j = likelihood.Shape().band.size(); j < parameters.size(); ++j)
    parameters[j] += size * random.Normal();
  return parameters;
}

double Gap(const Derivatives& a, const Derivatives& b) {
  return Discrepancy(a.gradient, b.gradient) +
         Discrepancy(ToDense(a.information).values(), ToDense(b.information).values());
}

const OrdinalLikelihood& OrdinalOf(const Fitting& fitting) {
  return static_cast<const OrdinalLikelihood&>(*fitting.model().parts().categories);
}

TEST_CASE("The ordinal kernels agree with the row-by-row loop", "[fast]") {
  const char* type = GENERATE("cumulative", "continuation", "continuation-backward", "adjacent");
  const int options = GENERATE(0, 1, 2, 3);
  CAPTURE(type, options);
  const MemoryTable table = People(271);
  Value spec = SpecOf("ordinal", "y ~ x + v + o + offset(o)");
  spec.Set("type", type).Set("link", "cloglog");
  if (options % 2 != 0) spec.Set("scale", "~ x + arm");
  if (options / 2 != 0) spec.Set("nonParallel", "~ v + o");
  const Fitting fitting = Prepare(table, spec);
  const OrdinalLikelihood& likelihood = OrdinalOf(fitting);
  const Vector parameters = WithSlopes(likelihood, 0.05);
  const BinaryCoding coding = BinaryCoding::Of(type, 4);
  const LinkPointer link = MakeLink({"cloglog"});
  // Otherwise the general loop would be compared with itself.
  REQUIRE(std::isfinite(coding.is_cumulative()
                            ? RunCumulativeKernel(likelihood, *link, parameters, nullptr)
                            : RunAllCutsKernel(likelihood, coding, *link, parameters, nullptr)));
  CheckAgainstRows(likelihood, parameters);
}

TEST_CASE("Where probabilities underflow, the general loop decides", "[fast]") {
  const MemoryTable table = People(41);
  Value spec = SpecOf("ordinal", "y ~ x + v");
  const Fitting fitting = Prepare(table, spec.Set("type", GENERATE("adjacent", "continuation")));
  CheckAgainstRows(OrdinalOf(fitting), WithSlopes(OrdinalOf(fitting), 2000));
}

TEST_CASE("Sums over categories are the same by blocks as by rows", "[fast]") {
  const MemoryTable table = People(271);
  Value spec = SpecOf("ordinal", GENERATE("y ~ x + v + offset(o)", "arm ~ factor(site)"));
  const Fitting fitting = Prepare(table, spec.Set("link", "probit"));
  const OrdinalLikelihood& tuned = OrdinalOf(fitting);
  REQUIRE(tuned.plain() != nullptr);
  OrdinalLikelihood general = tuned;
  general.UseKernel({}, nullptr, nullptr);
  const Vector parameters = WithSlopes(tuned, 0.5);
  CHECK(Gap(ExpectedDerivatives(tuned, parameters), ExpectedDerivatives(general, parameters)) <
        1e-10);
  Derivatives found(FirthLikelihood(tuned).Shape());
  Derivatives expected = found;
  CHECK(FirthLikelihood(tuned).Evaluate(parameters, &found) ==
        Approx(FirthLikelihood(general).Evaluate(parameters, &expected)).epsilon(1e-12));
  CHECK(Gap(found, expected) < 1e-10);
}

TEST_CASE("A batch with thresholds agrees with its pieces, with or without derivatives", "[fast]") {
  const MemoryTable table = People(271);
  const Fitting fitting = Prepare(table, SpecOf("ordinal", GENERATE("y ~ x", "arm ~ x")));
  const RowLikelihood& likelihood = *fitting.model().parts().rows;
  const Vector parameters = WithSlopes(likelihood, GENERATE(1.0, 2000.0));
  std::vector<PieceId> pieces;
  PieceBatch found;
  found.Reserve(3, table.rows());
  for (Piece piece; piece.row < table.rows(); ++piece.row) {
    likelihood.Describe(piece);
    piece.ComputeInputs(parameters);
    pieces.push_back({piece.row, 0, 3});
    for (size_t c = 0; c < 3; ++c) found.inputs(c, piece.row) = piece.inputs[c];
  }
  found.pieces = pieces;
  PieceBatch expected = found;
  PieceBatch values = found;
  values.wants_derivatives = false;
  likelihood.DifferentiateBatch(found);
  likelihood.DifferentiateBatch(values);
  likelihood.RowLikelihood::DifferentiateBatch(expected);
  const auto gap = [&](const double* a, const double* b) {
    return Discrepancy({a, a + table.rows()}, {b, b + table.rows()});
  };
  CHECK(gap(found.value.data(), expected.value.data()) < 1e-10);
  CHECK(gap(values.value.data(), expected.value.data()) < 1e-10);
  for (size_t c = 0; c < 3; ++c)
    CHECK(gap(found.gradient.row(c), expected.gradient.row(c)) < 1e-10);
  for (size_t k = 0; k < 6; ++k) CHECK(gap(found.hessian.row(k), expected.hessian.row(k)) < 1e-10);
}

TEST_CASE("Following a packed design's changes gives Cox's information", "[fast]") {
  const MemoryTable table = People(301);
  const std::string outcome = GENERATE("Surv(day, status)", "Surv(entry, time, status)");
  const Fitting fitting =
      Prepare(table, SpecOf("cox", outcome + " ~ factor(site) + x + strata(arm)"));
  const auto& packed = static_cast<const PartialLikelihood&>(fitting.model().likelihood());
  const Vector slopes = WithSlopes(packed, 0.5);
  REQUIRE(ShouldFollowChanges(packed.sets(), packed.design(), packed.Sweep(slopes)));
  CheckDerivatives(packed, slopes);
}

TEST_CASE("Runs of periods give a discrete hazard's own derivatives", "[fast]") {
  const MemoryTable table = People(400);
  Value spec = SpecOf("discrete-hazard", "Surv(time, status) ~ x + v");
  const Fitting fitting =
      Prepare(table, spec.Set("weights", Value()).Set("link", GENERATE("logit", "loglog")));
  const RowLikelihood& likelihood = *fitting.model().parts().rows;
  CheckAgainstRows(likelihood, WithSlopes(likelihood, 1));
}

TEST_CASE("Hubs leave the maximum where it is, and its errors nearly so", "[fast]") {
  const MemoryTable table = People(400);
  const Fitting fitting = Prepare(table, SpecOf("survival", "Interval(lo, hi) ~ x + strata(arm)"));
  const auto& exact = static_cast<const StepLikelihood&>(fitting.model().likelihood());
  const Solution expected = MaximiseByNewton(exact, exact.Start(), {});
  const size_t spacing = GENERATE(1, 3);
  const Solution found = MaximiseByNewton(HubLikelihood(exact, spacing), exact.Start(), {});
  REQUIRE(found.status == Solution::Status::kConverged);
  CHECK(Discrepancy(found.parameters, expected.parameters) < 1e-5);
  const auto error = [](const Solution& solution) {
    return std::sqrt(solution.information->schur().Inverse()(0, 0));
  };
  CHECK(error(found) == Approx(error(expected)).epsilon(spacing == 1 ? 1e-6 : 2e-3));
}

TEST_CASE("A Plackett series whitens and sums as the dense covariance does", "[fast]") {
  constexpr size_t kCuts = 3;
  const double odds_ratio = GENERATE(0.97, 1.0, 1.3, 12.0);
  Random random(2);
  std::vector<Observation> block;
  std::vector<Component> components;
  for (size_t i = 0; i < 12; ++i) {
    block.push_back({i, 0, 0, 1.0 + i % 2});
    const double eta = 4 * random.Normal();
    for (size_t s = 0; s < kCuts; ++s) {
      const double mean = 1 / (1 + std::exp(eta - s));
      components.push_back({mean, 1 - mean, 0, mean * (1 - mean)});
    }
  }
  const size_t size = components.size();
  Matrix covariance(size, size);
  Taylor pairs;
  for (size_t s = 0; s < size; ++s) {
    for (size_t t = 0; t < size; ++t) {
      const Taylor pair = PlackettCovariance(odds_ratio, components[s], components[t]);
      const double copies = block[s / kCuts].copies;
      const double own = s / kCuts == t / kCuts ? 1 : 0;
      covariance(s, t) =
          pair.value + own / copies * (OwnCovariance(components[s], components[t]) - pair.value);
      pairs.value += copies * (block[t / kCuts].copies - own) / 2 * pair.value;
      pairs.slope += copies * (block[t / kCuts].copies - own) / 2 * pair.slope;
    }
  }
  const PlackettSeries series(odds_ratio);
  const Taylor summed = series.SumOverPairs(block, components.data(), kCuts);
  CHECK(Discrepancy({summed.value, summed.slope}, {pairs.value, pairs.slope}) < 1e-11);
  Matrix rows(size, size);
  for (size_t s = 0; s < size; ++s) rows(s, s) = 1;
  REQUIRE(series.Whiten(block, components.data(), kCuts, rows));
  CHECK(Discrepancy(rows.values(), Cholesky::Of(covariance)->InverseLower().values()) < 1e-9);
}

TEST_CASE("A method has stalled only if it could not finish in time", "[fast]") {
  const auto stalls = [](double rate) {
    StallWatch watch({.max_iterations = 1000});
    for (int iteration = 0; iteration < 100; ++iteration) {
      if (watch.HasStalled(std::pow(rate, iteration))) return true;
    }
    return false;
  };
  CHECK_FALSE(stalls(0.97));
  CHECK(stalls(0.995));
  CHECK(stalls(1.1));
}

}  // namespace
}  // namespace ogive
