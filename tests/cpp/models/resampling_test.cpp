#include <cmath>

#include "analysis/bootstrap_censoring.h"
#include "numeric/multinomial_draw.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

TEST_CASE("A binary frailty's likelihood has the derivatives of its value", "[frailty]") {
  constexpr size_t kRows = 45;
  Random random(4);
  const Vector time = Generate(kRows, [&](size_t) { return 0.1 - std::log(random.Uniform()); });
  MemoryTable table;
  table.Add("time", time).Add("x", Generate(kRows, [&](size_t) { return random.Normal(); }));
  table.Add("g", Generate(kRows, [](size_t i) { return i % 9; }));
  table.Add("w", Generate(kRows, [](size_t i) { return 1 + i % 2; }));
  table.Add("status", Generate(kRows, [](size_t i) { return i % 4 == 1 ? 0 : 1; }));
  table.Add("entry", Generate(kRows, [&](size_t i) { return i % 3 == 0 ? time[i] / 2 : 0; }));

  const std::string shared = GENERATE("", " + (1 | g)");
  const std::string baseline = GENERATE("weibull", "lognormal", "spline");
  const std::string truncation = GENERATE("marginal", "conditional");
  const Value law = Value::Record({{"distribution", "binary"},
                                   {"formula", "~ g"},
                                   {"size", "estimate"},
                                   {"truncation", truncation}});
  const Fitting fitting =
      Prepare(table, Value::Record({{"model", "survival"},
                                    {"formula", "Surv(entry, time, status) ~ x" + shared},
                                    {"baseline", baseline},
                                    {"weights", "w"},
                                    {"random", law}}));
  Vector point = fitting.model().likelihood().Start();
  for (double& value : point) value += 0.3 * random.Uniform();
  CheckDerivatives(fitting.model().likelihood(), point);
}

TEST_CASE("Drawn counts have the multinomial's means and variances", "[resampling]") {
  constexpr int kRuns = 4000;
  const Vector sizes{1, 0, 7, 400, 30, 2};
  const double total = Sum(sizes);
  Random random(2);
  Vector sums(sizes.size());
  Vector squares(sizes.size());
  for (int run = 0; run < kRuns; ++run) {
    const Vector counts = DrawCounts(sizes, total, random);
    REQUIRE(Sum(counts) == total);
    for (size_t i = 0; i < sizes.size(); ++i) {
      sums[i] += (counts[i] - sizes[i]) / kRuns;
      squares[i] += std::pow(counts[i] - sizes[i], 2) / kRuns;
    }
  }
  for (size_t i = 0; i < sizes.size(); ++i) {
    const double variance = sizes[i] * (1 - sizes[i] / total);
    CHECK(std::abs(sums[i]) <= 4 * std::sqrt(variance / kRuns));
    CHECK(squares[i] == Approx(variance).epsilon(0.1));
  }
}

bool Records(const CensoringPattern& pattern, size_t row, double outcome, double low, double high) {
  Random random(row);
  const CensoringPattern::Range range = pattern.Record(row, outcome, kInfinity, random);
  return range.low == low && range.high == high;
}

TEST_CASE("A row keeps its censoring time, or draws a later one", "[resampling]") {
  const CensoringPattern pattern({.time = {1, 2, 3, 4, 5}, .event = {0, 1, 0, 1, 0}}, 0);
  CHECK(Records(pattern, 0, 0.5, 0.5, 0.5));
  CHECK(Records(pattern, 0, 1.5, 1, kInfinity));
  CHECK(Records(pattern, 3, 9, 5, kInfinity));
  // Of the three rows still followed at 3, one was censored then.
  Random random(1);
  double early = 0;
  for (int run = 0; run < 3000; ++run)
    early += pattern.Record(1, 9, kInfinity, random).low == 3 ? 1.0 / 3000 : 0;
  CHECK(early == Approx(1.0 / 3).margin(0.03));
}

TEST_CASE("Regular visits, a single look and a limit of detection are kept", "[resampling]") {
  const CensoringPattern visits(
      {.time = {0, 2, 4, 8}, .event = {1, 1, 1, 0}, .upper = {2, 4, 6, kInfinity}}, 0);
  for (size_t row = 0; row < 4; ++row) {
    CHECK(Records(visits, row, 1, -kInfinity, 2));
    CHECK(Records(visits, row, 4, 2, 4));
    CHECK(Records(visits, row, 7, 6, 8));
    CHECK(Records(visits, row, 9, 8, kInfinity));
  }
  const CensoringPattern look({.time = {0, 5}, .event = {1, 0}, .upper = {3, kInfinity}}, 0);
  CHECK(Records(look, 0, 4, 3, kInfinity));
  CHECK(Records(look, 1, 4, -kInfinity, 5));
  const CensoringPattern limit({.time = {-kInfinity, 2}, .event = {1, 1}, .upper = {1, 2}},
                               -kInfinity);
  CHECK(Records(limit, 0, 7, 7, 7));
  CHECK(Records(limit, 1, -3, -kInfinity, 1));
}

}  // namespace
}  // namespace ogive
