#include "inference/covariance.h"
#include "likelihood/piece_batch.h"
#include "numeric/quadrature.h"
#include "numeric/sparse_cholesky.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// b lies within a, and c is crossed with both.
MemoryTable Clustered(size_t rows) {
  Random random(rows);
  const auto draw = [&](size_t) { return random.Normal(); };
  const Vector effects = Generate(rows, draw);
  const Vector x = Generate(rows, draw);
  const Vector latent =
      Generate(rows, [&](size_t i) { return x[i] + effects[i / 4] + effects[i % 5] + draw(i); });
  const auto level = [&](size_t size) {
    return Generate(rows, [&](size_t i) {
      return std::floor(static_cast<double>(i) / static_cast<double>(size));
    });
  };
  MemoryTable table;
  table.Add("x", x).Add("latent", latent).Add("a", level(12)).Add("b", level(4));
  table.Add("c", Generate(rows, [](size_t i) { return i % 5; }));
  table.Add("y", Generate(rows, [&](size_t i) {
              return (latent[i] > -1 ? 1 : 0) + (latent[i] > 1 ? 1 : 0);
            }));
  table.Add("w", Generate(rows, [](size_t i) { return 1 + i % 2; }));
  table.Add("entry", Generate(rows, [&](size_t i) {
              return i % 3 == 0 ? std::exp(-latent[i] / 2) / 2 : 0;
            }));
  table.Add("time", Generate(rows, [&](size_t i) { return std::exp(-latent[i] / 2); }));
  table.Add("status", Generate(rows, [](size_t i) { return i % 4 == 1 ? 0 : 1; }));
  return table;
}

Value SpecOf(const char* model, const char* formula, const Value& quadrature) {
  return Value::Record(
      {{"model", model}, {"formula", formula}, {"weights", "w"}, {"quadrature", quadrature}});
}

Value Points(int points, bool adaptive = true) {
  return Value::Record({{"points", points}, {"adaptive", adaptive}});
}

Vector AwayFromStart(const Likelihood& likelihood) {
  Random random(3);
  Vector point = likelihood.Start();
  for (size_t j = likelihood.Shape().band.size(); j < point.size(); ++j)
    point[j] += 0.2 * random.Normal();
  return point;
}

TEST_CASE("The gradient is exact for any rule, however rough", "[latent]") {
  const Value spec = GENERATE(values<Value>({
      SpecOf("ordinal", "y ~ x + (1 | b)", Points(1)),
      SpecOf("ordinal", "y ~ x + (1 + x | b)", Points(2)).Set("link", "cloglog"),
      SpecOf("ordinal", "y ~ x + (1 + x | a) + (1 | c)", Points(1)).Set("link", "probit"),
      SpecOf("multinomial", "y ~ x + (1 + x | a)", Points(1)),
      SpecOf("multinomial", "y ~ x + (1 | a) + (1 | c)", Points(1)),
      SpecOf("multinomial", "y ~ x + (1 | a)", Value::Record({{"samples", 16}})),
      SpecOf("survival", "Surv(entry, time, status) ~ x + (1 | a)", Points(3))
          .Set("baseline", "weibull"),
  }));
  CAPTURE(spec["model"].AsText(), spec["formula"].AsText());
  const MemoryTable table = Clustered(48);
  const Fitting fitting = Prepare(table, spec);
  const Likelihood& likelihood = fitting.model().likelihood();
  const Vector point = AwayFromStart(likelihood);
  Derivatives analytic(likelihood.Shape());
  REQUIRE(std::isfinite(likelihood.Evaluate(point, &analytic)));
  const Vector differences = Generate(point.size(), [&](size_t j) {
    Vector unit(point.size());
    unit[j] = 1;
    return (likelihood.Evaluate(Moved(point, 1e-4, unit), nullptr) -
            likelihood.Evaluate(Moved(point, -1e-4, unit), nullptr)) /
           2e-4;
  });
  CHECK(Discrepancy(analytic.gradient, differences) < 1e-5);
}

TEST_CASE("The information is exact for fixed points, and for enough adapted ones", "[latent]") {
  const Value uniform = Value::Record({{"distribution", "uniform"}});
  const Value shared = Value::Record({{"structure", "shared"}});
  const Value spec = GENERATE_REF(values<Value>({
      SpecOf("ordinal", "y ~ x + (1 + x | b)", Points(3, false)),
      SpecOf("ordinal", "y ~ x + (1 | b)", Points(25)).Set("link", "probit"),
      SpecOf("ordinal", "y ~ x + (1 | a)", Points(31)).Set("random", uniform),
      SpecOf("ordinal", "y ~ x + (1 | a) + (1 + x || b)", Points(3, false)),
      SpecOf("multinomial", "y ~ x + (1 + x | a)", Points(2, false)),
      SpecOf("multinomial", "y ~ x + (1 | a)", Points(4, false)).Set("random", shared),
      SpecOf("survival", "Surv(entry, time, status) ~ x + (1 | a/b)", Points(3, false))
          .Set("baseline", "weibull"),
  }));
  CAPTURE(spec["model"].AsText(), spec["formula"].AsText());
  const MemoryTable table = Clustered(48);
  const Fitting fitting = Prepare(table, spec);
  CheckDerivatives(fitting.model().likelihood(), AwayFromStart(fitting.model().likelihood()));
}

TEST_CASE("A long band's low-rank information gives the dense one's variances", "[latent]") {
  const MemoryTable table = Clustered(132);
  const Fitting fitting = Prepare(table, SpecOf("ordinal", "latent ~ x + (1 | b)", Points(11)));
  const Solution solution = fitting.Solve();
  REQUIRE(solution.status == Solution::Status::kConverged);
  const Likelihood& likelihood = fitting.model().likelihood();
  REQUIRE(likelihood.Shape().band.values().size() < 2 * 131);

  const size_t size = solution.parameters.size();
  Matrix dense(size, size);
  Derivatives at(likelihood.Shape());
  for (size_t j = 0; j < size; ++j) {
    for (const double step : {-1e-6, 1e-6}) {
      Vector point = solution.parameters;
      point[j] += step;
      likelihood.Evaluate(point, &at);
      AddScaled(-0.5 / step, at.gradient.data(), dense.row(j), size);
    }
  }
  const Matrix inverse = Cholesky::Of(dense).value().Inverse();
  const Covariance covariance(*solution.information);
  const Vector ratios = Generate(size, [&](size_t j) {
    return covariance.Variance({{j, 1}}) / inverse(j, j) - 1;
  });
  CHECK(MaxAbs(ratios) < 1e-3);
}

TEST_CASE("The tuned batch of a threshold model matches the plain one", "[latent]") {
  const MemoryTable table = Clustered(7);
  const Fitting fitting = Prepare(
      table, Value::Record({{"model", "ordinal"}, {"formula", "latent ~ x"}, {"link", "probit"}}));
  const auto& rows = *fitting.model().parts().rows;
  const std::vector<PieceId> pieces{{0, 0, 3}};
  PieceBatch tuned{pieces};
  tuned.Reserve(3, 301);
  Random random(1);
  for (size_t e = 0; e < tuned.size; ++e) {
    tuned.inputs(0, e) = random.Normal() * (e % 50 == 0 ? 60 : 1);
    tuned.inputs(1, e) = e % 3 == 0 ? -kInfinity : -random.Uniform();
    tuned.inputs(2, e) = e % 5 == 0 ? kInfinity : random.Uniform();
  }
  PieceBatch plain = tuned;
  rows.DifferentiateBatch(tuned);
  rows.RowLikelihood::DifferentiateBatch(plain);
  CHECK(Discrepancy(tuned.value, plain.value) < 1e-12);
  CHECK(Discrepancy(tuned.gradient.values(), plain.gradient.values()) < 1e-10);
  CHECK(Discrepancy(tuned.hessian.values(), plain.hessian.values()) < 1e-9);
}

TEST_CASE("A sparse factor solves and inverts as the dense one does", "[latent]") {
  constexpr int kSize = 40;
  Random random(1);
  std::vector<std::pair<int, int>> positions;
  Vector values;
  Matrix dense(kSize, kSize);
  for (int i = 0; i < kSize; ++i) dense(i, i) = 8;
  for (int k = 0; k < 120; ++k) {
    const auto [i, j] = positions.emplace_back(random.Below(kSize), random.Below(kSize));
    dense(std::max(i, j), std::min(i, j)) += values.emplace_back(random.Normal());
  }
  SparseCholesky sparse(kSize, positions);
  CHECK_FALSE(sparse.Factor(0.1, values));
  REQUIRE(sparse.Factor(8, values));
  const Cholesky factor = Cholesky::Of(dense).value();
  const Matrix inverse = factor.Inverse();
  const Vector right = Generate(kSize, [&](size_t) { return random.Normal(); });
  CHECK(Discrepancy(sparse.Solve(right), factor.Solve(right)) < 1e-13);
  CHECK(sparse.LogDeterminant() == Approx(Sum(Generate(kSize, [&](size_t j) {
                                     return 2 * std::log(factor.lower()(j, j));
                                   }))).epsilon(1e-13));
  CHECK(Discrepancy(sparse.SelectedInverse(), Generate(positions.size(), [&](size_t k) {
                      return inverse(positions[k].first, positions[k].second);
                    })) < 1e-13);
}

TEST_CASE("Rules integrate the polynomials that they should", "[latent]") {
  const auto moment = [](const Rule& rule, int first, int last) {
    return Sum(Generate(rule.size(), [&](size_t k) {
      return std::exp(rule.log_weights[k]) * std::pow(rule.nodes(k, 0), first) *
             std::pow(rule.nodes(k, rule.dimension() - 1), last);
    }));
  };
  const size_t points = GENERATE(4, 5, 40, 200);
  CHECK(moment(GaussHermite(points), 6, 0) == Approx(15).epsilon(1e-12));
  CHECK(moment(GaussLegendre(points), 6, 0) == Approx(1.0 / 7).epsilon(1e-12));
  CHECK(moment(ProductRule(GaussHermite(points), 2), 4, 2) == Approx(3).epsilon(1e-12));
  const Rule quasi = QuasiRandomNormal(2048, 9, points);
  CHECK(Discrepancy({moment(quasi, 0, 2), moment(quasi, 1, 1), moment(quasi, 2, 1)}, {1, 0, 0}) <
        1e-12);
  CHECK(moment(quasi, 2, 2) == Approx(1).margin(0.1));
}

}  // namespace
}  // namespace ogive
