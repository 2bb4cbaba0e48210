// What every model owes the features that are written on top of it.
#include <algorithm>
#include <cmath>

#include "families/gee/joint_equations.h"
#include "support/fitted.h"
#include "support/testing.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

constexpr size_t kRows = 90;

MemoryTable Sample() {
  Random random(8);
  const Vector x = Generate(kRows, [&](size_t) { return random.Normal(); });
  const Vector effects = Generate(kRows / 5, [&](size_t) { return random.Normal(); });
  const Vector latent =
      Generate(kRows, [&](size_t row) { return x[row] + effects[row / 5] + random.Normal(); });
  const auto column = [&](const std::function<double(size_t)>& value) {
    return Generate(kRows, value);
  };
  MemoryTable table;
  table.Add("x", x).Add("latent", latent);
  table.Add("y", column([&](size_t row) {
              return std::clamp(std::floor(latent[row] / 2 + 1.5), 0.0, 2.0);
            }));
  table.Add("good", column([&](size_t row) { return latent[row] > 0; }));
  table.Add("time", column([&](size_t row) { return std::ceil(3 * std::exp(-latent[row] / 3)); }));
  table.Add("status", column([&](size_t) { return random.Uniform() < 0.75; }));
  table.Add("g", column([](size_t row) { return std::floor(static_cast<double>(row) / 5); }));
  table.Add("visit", column([](size_t row) { return row % 5; }));
  table.Add("z", column([](size_t row) { return row / 5 % 2; }));
  table.Add("gaps", column([&](size_t row) { return row % 7 == 0 ? kNaN : random.Normal(); }));
  table.Add("flag", column([&](size_t row) {
              return row % 8 == 1 ? kNaN : static_cast<double>(random.Below(2));
            }));
  table.Add("w", column([&](size_t) { return 1 + random.Below(3); }));
  return table;
}

Value SpecOf(const char* model, const std::string& formula) {
  return Value::Record({{"model", model}, {"formula", formula}});
}

Value Times(const char* model, const std::string& right) {
  return SpecOf(model, "Surv(time, status) ~ " + right);
}

Value Competing(const char* hazard, const std::string& right) {
  return Times("cox", right).Set("competing", "status == 0 & visit > 0").Set("hazard", hazard);
}

Value Frailty(const char* law, const std::string& right) {
  return Times("survival", right)
      .Set("baseline", "weibull")
      .Set("random", Value::Record({{"distribution", law}, {"formula", "~ z"}}));
}

Vector NearStart(const Likelihood& likelihood) {
  Random random(2);
  Vector point = likelihood.Start();
  for (size_t j = likelihood.Shape().band.size(); j < point.size(); ++j)
    point[j] += 0.1 * random.Normal();
  return point;
}

Vector GradientByDifferences(const Likelihood& likelihood, const Vector& point) {
  constexpr double kStep = 1e-5;
  return Generate(point.size(), [&](size_t j) {
    Vector step(point.size());
    step[j] = kStep;
    return (likelihood.Evaluate(Moved(point, 1, step), nullptr) -
            likelihood.Evaluate(Moved(point, -1, step), nullptr)) /
           (2 * kStep);
  });
}

Vector GradientOf(const Likelihood& likelihood, const Vector& point) {
  Derivatives derivatives(likelihood.Shape());
  likelihood.Evaluate(point, &derivatives);
  return derivatives.gradient;
}

Vector TotalScore(Fitting& fitting, const Vector& point) {
  Units units = Units::Read({}, false, fitting.input().frame);
  Vector total(point.size());
  ScoresByUnit(fitting.model().ScoresAt(point),
               units)([&](double count, const SparseVector& score) {
    for (const auto& [index, value] : score) total[index] += count * value;
  });
  return total;
}

TEST_CASE("A frailty likelihood has the derivatives of its value", "[frailty]") {
  const MemoryTable table = Sample();
  const char* law = GENERATE("normal", "gamma", "binary");
  const char* right = GENERATE("x", "x + (1 | g)");
  CAPTURE(law, right);
  const Fitting fitting = Prepare(table, Frailty(law, right));
  const Likelihood& likelihood = fitting.model().likelihood();
  Vector point = fitting.Solve().parameters;
  point.end()[-2] = -0.4;
  point.back() = 0.3;
  CheckDerivatives(likelihood, point, 1e-4);
}

TEST_CASE("A likelihood with missing covariates has the derivatives of its value", "[missing]") {
  const MemoryTable table = Sample();
  const char* right = GENERATE("x + flag", "flag + gaps");
  Value spec = GENERATE_COPY(SpecOf("ordinal", Cat("y ~ ", right)),
                             Times("survival", right).Set("baseline", "weibull"));
  CAPTURE(spec["formula"].AsText());
  const Fitting fitting = Prepare(table, spec.Set("missing", "model"));
  CheckDerivatives(fitting.model().likelihood(), NearStart(fitting.model().likelihood()), 1e-4);
}

TEST_CASE("Firth's penalty has the gradient of its value", "[firth]") {
  const MemoryTable table = Sample();
  Value spec = GENERATE(SpecOf("ordinal", "y ~ x + z"), SpecOf("multinomial", "y ~ x + z"),
                        SpecOf("ordinal", "y ~ x + z")
                            .Set("type", "adjacent")
                            .Set("link", "probit")
                            .Set("nonParallel", "~ z"));
  const Fitting fitting = Prepare(table, spec.Set("penalty", "firth").Set("weights", "w"));
  const Likelihood& likelihood = fitting.model().likelihood();
  const Vector point = NearStart(likelihood);
  CHECK(Discrepancy(GradientOf(likelihood, point), GradientByDifferences(likelihood, point)) <
        1e-6);
}

TEST_CASE("Under independence, a gee's equations are the gradient of a likelihood", "[gee]") {
  const MemoryTable table = Sample();
  const char* link = GENERATE("logit", "probit");
  Fitting gee = Prepare(
      table,
      SpecOf("gee", "y ~ x + z").Set("family", "ordinal").Set("link", link).Set("weights", "w"));
  const Fitting ordinal =
      Prepare(table, SpecOf("ordinal", "y ~ x + z").Set("link", link).Set("weights", "w"));
  const Vector point = NearStart(ordinal.model().likelihood());
  CHECK(Discrepancy(TotalScore(gee, point),
                    GradientByDifferences(ordinal.model().likelihood(), point)) < 1e-6);
}

TEST_CASE("A gee's scores vanish at its solution, which any start reaches", "[gee]") {
  const MemoryTable table = Sample();
  const char* correlation = GENERATE("exchangeable", "ar1", "unstructured");
  Value spec = SpecOf("gee", "latent ~ x + z").Set("correlation", correlation).Set("cluster", "g");
  Fitting fitting = Prepare(table, spec.Set("time", "visit"));
  const Solution solution = fitting.Solve();
  CHECK(MaxAbs(TotalScore(fitting, solution.parameters)) < 1e-5);
  const Solution again = fitting.model().SolveFrom(Vector(3, 0.5), {}, {.tolerance = 1e-12});
  CHECK(Discrepancy(again.parameters, solution.parameters) < 1e-5);
}

TEST_CASE("The equations of gee2 are the gradient of its working likelihood", "[gee]") {
  const MemoryTable table = Sample();
  Value spec =
      GENERATE(SpecOf("gee", "latent ~ x"), SpecOf("gee", "good ~ x").Set("family", "binomial"));
  spec.Set("method", "gee2")
      .Set("correlation", GENERATE("exchangeable", "ar1"))
      .Set("cluster", "g")
      .Set("time", "visit");
  const Spec read = ReadSpec(spec);
  ModelInput input(table, DescribeHopefully(read), {});
  const Panel panel(input);
  const JointEquations equations(panel);
  Vector point = equations.Start();
  for (double& parameter : point) parameter *= 0.8;
  CHECK(Discrepancy(GradientOf(equations, point), GradientByDifferences(equations, point)) < 1e-5);
}

TEST_CASE("The scores of a model's units add up to its gradient", "[contract]") {
  const MemoryTable table = Sample();
  const Value spec = GENERATE(values<Value>({
      SpecOf("ordinal", "y ~ x").Set("weights", "w"),
      SpecOf("multinomial", "y ~ x").Set("weights", "w"),
      Times("survival", "x").Set("weights", "w"),
      Times("survival", "x").Set("baseline", "spline"),
      Times("survival", "x").Set("cure", "~ z"),
      Times("discrete-hazard", "x"),
      Times("cox", "x + z").Set("weights", "w"),
      Times("cox", "x + z").Set("survey", Value::Record({{"weights", "w"}})),
      Competing("cause-specific", "x + z"),
      Competing("subdistribution", "x + z").Set("weights", "w"),
      Times("censored", "x"),
      SpecOf("ordinal", "y ~ x + (1 | g)"),
      SpecOf("ordinal", "y ~ x + flag").Set("missing", "model").Set("weights", "w"),
      SpecOf("ordinal", "y ~ x")
          .Set("serial", Value::Record({{"order", 1}}))
          .Set("cluster", "g")
          .Set("time", "visit"),
      Frailty("gamma", "x + (1 | g)"),
      Frailty("binary", "x").Set("weights", "w"),
  }));
  CAPTURE(spec["model"].AsText(), spec["formula"].AsText(), spec.keys());
  Fitting fitting = Prepare(table, spec);
  Vector point = fitting.Solve().parameters;
  point.back() += 0.2;
  const Likelihood& likelihood = fitting.model().likelihood();
  for (const Bound& bound : likelihood.Bounds()) point[bound.index] += 0.01;
  CHECK(Discrepancy(TotalScore(fitting, point), GradientByDifferences(likelihood, point)) < 1e-4);
}

TEST_CASE("A frozen model keeps its knots and levels for other rows and weights", "[contract]") {
  const MemoryTable table = Sample();
  const Value spec = GENERATE(SpecOf("ordinal", "y ~ ns(x, df = 2) + factor(visit)"),
                              Times("cox", "ns(x, df = 2) + factor(visit)"),
                              Competing("cause-specific", "ns(x, df = 2) + z"),
                              Competing("subdistribution", "ns(x, df = 2) + z"));
  Fitting whole = Prepare(table, spec);
  const Fit original = whole.Run();
  const Frozen frozen = whole.Freeze();

  const auto kept = RowsWhere(kRows, [](size_t row) { return row >= 12; });
  const EditedTable fewer(table, kept);
  const Fit by_rows = Fitting(fewer, frozen, {}, {}).Run();
  const Weights weights{Generate(kRows, [](size_t row) { return row >= 12; })};
  const Fit by_weights = Fitting(table, frozen, weights, {}).Run();
  CHECK(Discrepancy(by_rows.estimates.parameters, by_weights.estimates.parameters) < 1e-8);
  CHECK(Discrepancy(by_rows.predictive().parameters, by_weights.predictive().parameters) < 1e-8);
  CHECK(by_rows.state["location"]["variables"].items()[0]["knots"].AsNumbers() ==
        original.state["location"]["variables"].items()[0]["knots"].AsNumbers());
  CHECK(Discrepancy(by_rows.estimates.parameters, original.estimates.parameters) > 1e-3);
}

}  // namespace
}  // namespace ogive
