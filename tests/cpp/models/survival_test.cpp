#include "families/survival/trend_test.h"
#include "links/link.h"
#include "solver/bounded_step.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Exact, left-, right- and interval-censored times with late entry. The rows fill an odd block.
MemoryTable Subjects() {
  constexpr size_t kRows = 301;
  Random random(7);
  const Vector entry = Generate(kRows, [&](size_t row) { return row % 2 * random.Below(3); });
  const Vector time = Generate(kRows, [&](size_t row) { return entry[row] + 1 + random.Below(5); });
  const Vector status = Generate(kRows, [&](size_t /*row*/) { return random.Below(3) > 0; });
  MemoryTable table;
  table.Add("entry", entry).Add("time", time).Add("status", status);
  table.Add("lo", Generate(kRows, [&](size_t row) { return row % 7 == 1 ? kNaN : time[row]; }));
  table.Add("hi", Generate(kRows, [&](size_t row) {
              return status[row] == 0 ? kNaN : time[row] + row % 3 * 0.75;
            }));
  for (const char* name : {"x", "z", "o"}) {
    table.Add(name, Generate(kRows, [&](size_t /*row*/) { return random.Normal() / 2; }));
  }
  table.Add("g", Generate(kRows, [&](size_t /*row*/) { return random.Below(2); }));
  return table.Add("w", Generate(kRows, [&](size_t /*row*/) { return 0.5 + random.Uniform(); }));
}

// Off every bound, with every slope away from zero.
Vector Inside(const Likelihood& likelihood) {
  Vector parameters = likelihood.Start();
  const size_t banded = likelihood.Shape().band.size();
  for (size_t j = 0; j < parameters.size(); ++j) {
    parameters[j] += j < banded ? 0.05 + 0.02 * static_cast<double>(j) : 0.2;
  }
  return parameters;
}

void CheckModel(Value spec, const std::string& response) {
  const MemoryTable table = Subjects();
  spec.Set("formula", response + " ~ x + z + offset(o) + strata(g)").Set("weights", "w");
  const Fitting fitting = Prepare(table, spec);
  const auto& likelihood = *fitting.model().parts().rows;
  CheckDerivatives(likelihood, Inside(likelihood), 2e-5);
  CheckAgainstRows(likelihood, Inside(likelihood), 1e-9);
}

const std::string kRight = "Surv(entry, time, status)";
const std::string kMixed = "Interval(lo, hi, entry = entry)";

}  // namespace

TEST_CASE("Every survival baseline has the right derivatives", "[survival]") {
  const std::string response = GENERATE(kRight, kMixed);
  for (const char* baseline : {"weibull", "exponential", "loglogistic", "lognormal"}) {
    CAPTURE(response, baseline);
    CheckModel(Value::Record({{"model", "survival"}, {"baseline", baseline}}), response);
  }
  for (const Value& link : {Value("probit"), Value::Record({{"logarithmic", 2.5}})}) {
    for (const char* baseline : {"step", "spline"}) {
      CAPTURE(response, baseline, link.kind());
      CheckModel(Value::Record({{"model", "survival"}, {"baseline", baseline}, {"link", link}}),
                 response);
    }
  }
}

TEST_CASE("Slopes that differ by period have the right derivatives", "[survival]") {
  for (const char* model : {"survival", "discrete-hazard"}) {
    CAPTURE(model);
    CheckModel(Value::Record({{"model", model}, {"link", "cloglog"}, {"nonParallel", "~ z"}}),
               kRight);
  }
}

TEST_CASE("A bent baseline has the right derivatives", "[survival]") {
  const MemoryTable table = Subjects();
  const Fitting fitting = Prepare(
      table, Value::Record(
                 {{"model", "survival"}, {"baseline", "weibull"}, {"formula", kMixed + " ~ x"}}));
  const DesignMatrix design{table.rows(), {table.Read("z").numbers}};
  const BentLikelihood bent(*fitting.model().parts().rows, design, StretchBaseline);
  CheckDerivatives(bent, Inside(bent));
}

TEST_CASE("The logarithmic link is accurate in both tails", "[survival]") {
  const double r = GENERATE(1e-6, 0.5, 3.0);
  const LinkPointer link = MakeLink({"logarithmic", r});
  const Vector points{-40, -21, -3, 0, 2, 5};
  LinkBlock block{};
  link->EvaluateBlock(points.data(), points.size(), block);
  for (size_t i = 0; i < points.size(); ++i) {
    const double z = points[i];
    const double log_survival = -std::log1p(r * std::exp(z)) / r;
    CHECK(link->LogSf(z).value == Approx(log_survival).epsilon(1e-12));
    CHECK(link->Cdf(z).value == Approx(-std::expm1(log_survival)).epsilon(1e-12));
    CHECK(block.cdf[i] == Approx(link->Cdf(z).value).epsilon(1e-12));
    CHECK(block.sf[i] == Approx(link->Sf(z).value).epsilon(1e-12));
    CHECK(block.pdf[i] == Approx(link->Cdf(z).slope).epsilon(1e-12));
    CHECK(link->Quantile(block.cdf[i], block.sf[i]) == Approx(z).margin(1e-10));
  }
}

TEST_CASE("A bounded step on a quadratic is the isotonic regression", "[survival]") {
  // The nearest increasing sequence from zero up to (-1, 3, 1, 5) is (0, 2, 2, 5).
  BorderedMatrix identity(EnvelopeMatrix::Banded(4, 1), 0);
  for (size_t j = 0; j < 4; ++j) identity(j, j) = 1;
  const Vector start{1, 2, 3, 4};
  const auto result = StepWithinBounds(identity, Moved({-1, 3, 1, 5}, -1, start), start,
                                       {{0}, {1, 0, true}, {2, 0, true}, {3, 0, true}});
  REQUIRE(result);
  CHECK(Discrepancy(Moved(start, 1, result->step), {0, 2, 2, 5}) < 1e-7);
  CHECK(result->gain == Approx(3.5));
  // A held parameter has no variance, and two that are tied have that of their mean.
  CHECK(Discrepancy(result->factor.Solve({1, 1, 0, 1}), {0, 0.5, 0.5, 1}) < 1e-7);
}

}  // namespace ogive
