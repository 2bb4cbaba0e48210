#include "inference/rubin.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// A number u and a 0/1 b have gaps.
MemoryTable RowsWithGaps(size_t rows) {
  Random random(3);
  const Vector z = Generate(rows, [&](size_t) { return random.Normal(); });
  const Vector time = Generate(rows, [&](size_t) { return std::exp(random.Normal()); });
  MemoryTable table;
  table.Add("z", z).Add("time", time);
  table.Add("u", Generate(rows, [&](size_t row) {
              return row % 5 == 0 ? kNaN : z[row] + random.Normal();
            }));
  table.Add("b", Generate(rows, [&](size_t row) { return row % 4 == 0 ? kNaN : random.Below(2); }));
  table.Add("y", Generate(rows, [&](size_t) { return random.Below(3); }));
  table.Add("period", Generate(rows, [&](size_t) { return 1 + random.Below(3); }));
  table.Add("dead", Generate(rows, [&](size_t row) { return row % 3 > 0 && time[row] < 2; }));
  table.Add("entry", Generate(rows, [&](size_t row) { return row % 2 == 0 ? time[row] / 2 : 0; }));
  table.Add("g", Generate(rows, [&](size_t row) { return static_cast<double>(row % 7); }));
  table.Add("w", Generate(rows, [&](size_t) { return 1 + random.Below(2); }));
  return table;
}

void CheckModel(Value spec, double tolerance = 1e-6) {
  INFO(spec["model"].AsText() << ": " << spec["formula"].AsText());
  const MemoryTable table = RowsWithGaps(30);
  const Fitting fitting = Prepare(table, spec.Set("missing", "model").Set("weights", "w"));
  const Likelihood& likelihood = fitting.model().likelihood();
  Vector parameters = likelihood.Start();
  for (size_t j = likelihood.Shape().band.size(); j < parameters.size(); ++j)
    parameters[j] += 0.1 * std::sin(static_cast<double>(1 + j));
  CheckDerivatives(likelihood, parameters, tolerance);
}

Value SpecOf(const char* model, const char* formula) {
  return Value::Record({{"model", model}, {"formula", formula}});
}

}  // namespace

TEST_CASE("Missing covariates have the right derivatives in every family", "[missing]") {
  CheckModel(SpecOf("multinomial", "y ~ b + u + z"));
  CheckModel(SpecOf("censored", "Surv(time, dead) ~ b * u").Set("distribution", "lognormal"), 1e-5);
  CheckModel(SpecOf("discrete-hazard", "Surv(period, dead) ~ b + u"));
  CheckModel(SpecOf("survival", "Surv(time, dead) ~ z + u").Set("cure", "~ b + u"), 1e-5);
}

TEST_CASE("Missing covariates have the right derivatives under random effects", "[missing]") {
  // A fixed rule, so that the value is exactly what the derivatives are of.
  const Value rule = Value::Record({{"points", 3}, {"adaptive", false}});
  CheckModel(SpecOf("ordinal", "y ~ b + u + (1 | g)").Set("link", "probit").Set("quadrature", rule),
             1e-5);
  CheckModel(SpecOf("multinomial", "y ~ z * b + (1 | g)").Set("quadrature", rule));
  CheckModel(SpecOf("survival", "Surv(entry, time, dead) ~ b + (1 | g)")
                 .Set("quadrature", rule)
                 .Set("random", Value::Record({{"truncation", "conditional"}})));
}

TEST_CASE("Missing covariates have the right derivatives under a frailty", "[missing]") {
  const char* law = GENERATE("gamma", "normal", "binary");
  CheckModel(SpecOf("survival", "Surv(time, dead) ~ z + b")
                 .Set("baseline", "weibull")
                 .Set("random", Value::Record({{"distribution", law}, {"formula", "~ z"}})),
             1e-5);
}

TEST_CASE("Rubin's rules agree with a case worked by hand", "[imputation]") {
  // Within 1, between 1, total 7/3, of which 4/7 is due to the gaps.
  const PooledQuantity pooled = PooledQuantity::Of({1, 2, 3}, {1, 1, 1}, 20);
  CHECK(pooled.estimate == Approx(2));
  CHECK(pooled.std_error == Approx(std::sqrt(7.0 / 3)));
  const double df = 1 / (8.0 / 49 + 1 / (21.0 / 23 * 20 * 3 / 7));
  CHECK(pooled.df == Approx(df));
  CHECK(pooled.missing_information == Approx((4.0 / 3 + 2 / (df + 3)) / (7.0 / 3)));
}

TEST_CASE("The pooled covariance is the one within plus the one between", "[imputation]") {
  const MemoryTable table = RowsWithGaps(30);
  Value spec = SpecOf("ordinal", "time ~ z + w");
  const Estimates like =
      Prepare(table, spec.Set("variance", GENERATE("observed", "sandwich"))).Run().estimates;
  const size_t size = like.parameters.size();
  Random random(5);
  std::vector<Vector> draws;
  std::vector<Vector> packed;
  for (size_t copy = 0; copy < 6; ++copy) {
    draws.push_back(Generate(size, [&](size_t) { return random.Normal(); }));
    packed.push_back(PooledParameters::Pack({draws.back(), like.covariance}));
  }
  const PooledParameters pooled(like, packed);
  const Estimates total = pooled.Total();
  for (const SparseVector& weights :
       {SparseVector{{3, 1}, {4, -2}, {size - 1, 0.5}}, SparseVector{{size - 2, 1}}}) {
    Vector values;
    for (const Vector& draw : draws) values.push_back(Dot(weights, draw));
    const Dual quantity = Dual::Linear(total.parameters, weights);
    const PooledQuantity direct =
        PooledQuantity::Of(values, Vector(6, like.StdError(quantity)), 25);
    CHECK(quantity.value == Approx(direct.estimate));
    CHECK(total.StdError(quantity) == Approx(direct.std_error));
    CHECK(pooled.Test({quantity}, 25).p_value == Approx(direct.PValue()));
  }
}

}  // namespace ogive
