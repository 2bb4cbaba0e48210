#include <numbers>
#include <numeric>

#include "layers/serial/serial_likelihood.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Series of equal length with some gaps, three categories and one slope.
struct Example {
  Example(const LinkChoice& link, size_t series, size_t length, size_t effects)
      : weights(series * length, 1),
        design{weights.size(), {Generate(weights.size(), [&](size_t) { return random.Normal(); })}},
        rows(MakeLink(link), -1, DrawOutcomes(), design, weights, {-0.5, 0.6}),
        data{rows, {}, Innovations(link), effects > 0 ? &structure : nullptr} {
    // Correlated effects: an intercept, and then a slope.
    structure.factors.push_back({.effects = {0, effects}});
    structure.columns = {weights, design.columns[0].stored()};
    for (size_t column = 0; column < effects; ++column) {
      for (size_t effect = 0; effect <= column; ++effect)
        structure.loadings.push_back({0, column, effect});
    }
    for (size_t row = 0; row < weights.size(); ++row) {
      data.panel.rows.push_back(static_cast<int32_t>(row));
      const size_t skipped = row / 5 * 2;
      data.panel.times.push_back(static_cast<double>(row + skipped));
    }
    for (size_t s = 0; s <= series; ++s) {
      data.panel.starts.push_back(static_cast<int32_t>(s * length));
    }
    data.panel.weights.assign(series, 1);
    Codes own(series);
    std::iota(own.begin(), own.end(), 0);
    data.units = SortIntoBuckets(own, series);
  }

  Brackets DrawOutcomes() {
    Brackets brackets{2};
    for (size_t row = 0; row < weights.size(); ++row) {
      const int category = random.Below(3);
      brackets.lower.push_back(category == 0 ? brackets.open_below() : category - 1);
      brackets.upper.push_back(category == 2 ? brackets.open_above() : category);
    }
    return brackets;
  }

  Random random{7};
  Vector weights;
  DesignMatrix design;
  ThresholdLikelihood rows;
  RandomStructure structure;
  SerialData data;
};

Vector SomeParameters(size_t order, size_t effects) {
  Vector parameters{-0.7, 0.9, 0.4, 0.6, -0.3, 0.2};
  parameters.resize(3 + order);
  if (effects > 0) parameters.push_back(0.8);
  if (effects > 1) parameters.insert(parameters.end(), {-0.3, 0.5});
  return parameters;
}

// Away from the anchor, where frozen choices differ from those that would be made now.
void CheckGradient(SerialLikelihood& likelihood, Vector parameters) {
  constexpr double kStep = 1e-5;
  likelihood.Anchor(parameters);
  for (double& parameter : parameters) parameter *= 1.05;
  Vector gradient;
  REQUIRE(std::isfinite(likelihood.Score(parameters, &gradient)));
  const Vector differences = Generate(parameters.size(), [&](size_t j) {
    Vector step(parameters.size());
    step[j] = kStep;
    return (likelihood.Score(Moved(parameters, 1, step), nullptr) -
            likelihood.Score(Moved(parameters, -1, step), nullptr)) /
           (2 * kStep);
  });
  CHECK(Discrepancy(gradient, differences) < 1e-5);
}

TEST_CASE("the grid filter's gradient is that of its value", "[serial]") {
  for (const char* link : {"probit", "logit", "cloglog"}) {
    for (const size_t effects : {0, 1, 2}) {
      CAPTURE(link, effects);
      const Example example({link}, effects > 0 ? 2 : 1, effects > 0 ? 4 : 40, effects);
      SerialLikelihood likelihood(example.data, 1, {.density = 3, .effect_points = 5});
      CheckGradient(likelihood, SomeParameters(1, effects));
    }
  }
}

TEST_CASE("the particle filter's gradient is that of its value", "[serial]") {
  for (const char* link : {"probit", "loglog", "cauchit"}) {
    for (const size_t order : {1, 3}) {
      for (const bool expects : {false, true}) {
        CAPTURE(link, order, expects);
        const size_t effects = order == 3 ? (expects ? 1 : 2) : 0;
        const Example example({link}, 1, 110, effects);
        SerialLikelihood likelihood(example.data, order,
                                    {.sampling = {32, 1, expects}, .effect_points = 3});
        CheckGradient(likelihood, SomeParameters(order, effects));
      }
    }
  }
}

TEST_CASE("without autoregression, random slopes give the mixed model's likelihood", "[serial]") {
  const Example example({"logit"}, 3, 6, 2);
  Vector parameters = SomeParameters(1, 2);
  parameters[3] = 0;
  const LinkPointer link = MakeLink({"logit"});
  const Rule rule = ProductRule(GaussHermite(30), 2);
  const Brackets& brackets = example.rows.brackets();
  double expected = 0;
  for (size_t series = 0; series < 3; ++series) {
    double total = 0;
    for (size_t k = 0; k < rule.size(); ++k) {
      const double* u = rule.nodes.row(k);
      double chance = std::exp(rule.log_weights[k]);
      for (size_t row = 6 * series; row < 6 * series + 6; ++row) {
        const double eta =
            0.8 * u[0] + (0.4 - 0.3 * u[0] + 0.5 * u[1]) * example.design.columns[0][row];
        const auto below = [&](size_t code, double open) {
          return code < 2 ? link->Cdf(parameters[code] - eta).value : open;
        };
        chance *= below(brackets.upper[row], 1) - below(brackets.lower[row], 0);
      }
      total += chance;
    }
    expected += std::log(total);
  }
  SerialLikelihood likelihood(example.data, 1, {});
  CHECK(likelihood.Anchor(parameters) == Approx(expected).margin(1e-5));
}

TEST_CASE("particles agree with the grid on a series of many windows", "[serial]") {
  for (const char* link : {"probit", "cloglog"}) {
    CAPTURE(link);
    const Example example({link}, 1, 150, 0);
    const Vector parameters = SomeParameters(1, 0);
    SerialLikelihood grid(example.data, 1, {});
    SerialLikelihood particles(example.data, 1, {.sampling = {4096}});
    CHECK(particles.Anchor(parameters) == Approx(grid.Anchor(parameters)).margin(0.15));
  }
}

TEST_CASE("a tabulated stationary law has the mean and variance that theory gives", "[serial]") {
  const Innovations innovations(LinkChoice{"cloglog"});
  for (const size_t order : {1, 2}) {
    const Autoregression process({0.9, -0.4}, 0, order);
    const LinkPointer law = innovations.Stationary(process);
    const double deviation = innovations.deviation() * process.Given(0).spread.value;
    CHECK(VarianceOf(*law) == Approx(deviation * deviation).epsilon(1e-6));
    double mean = 0;
    for (int k = -600; k <= 600; ++k) mean += 0.01 * k * law->Cdf(0.1 * k).slope;
    CHECK(mean == Approx(-std::numbers::egamma * process.Gain().value).epsilon(1e-6));
    for (const double p : {1e-9, 0.3, 0.999}) {
      CHECK(law->Cdf(law->Quantile(p, 1 - p)).value == Approx(p).epsilon(1e-7));
    }
  }
}

}  // namespace
}  // namespace ogive
