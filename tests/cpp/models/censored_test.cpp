#include "numeric/b_spline.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

MemoryTable CensoredRows(size_t rows) {
  Random random(1);
  const Vector y = Generate(rows, [&](size_t) { return std::exp(random.Normal()); });
  MemoryTable table;
  table.Add("x", Generate(rows, [&](size_t) { return random.Normal(); }));
  table.Add("lo", Generate(rows, [&](size_t row) { return row % 4 == 0 ? kNaN : y[row]; }));
  table.Add("hi", Generate(rows, [&](size_t row) {
              return row % 4 == 1 ? kNaN : y[row] * (row % 4 == 2 ? 1 : 2);
            }));
  table.Add("entry", Generate(rows, [&](size_t row) { return row % 3 == 0 ? y[row] / 2 : 0; }));
  table.Add("w", Generate(rows, [&](size_t) { return 1 + random.Below(3); }));
  return table;
}

}  // namespace

TEST_CASE("The censored likelihood has the right derivatives", "[censored]") {
  const char* law = GENERATE("gaussian", "logistic", "weibull", "lognormal", "loglogistic");
  const MemoryTable table = CensoredRows(301);
  const Fitting fitting =
      Prepare(table, Value::Record({{"model", "censored"},
                                    {"formula", "Interval(lo, hi, entry) ~ x + offset(w / 9)"},
                                    {"scale", "~ x"},
                                    {"weights", "w"},
                                    {"distribution", law}}));
  const auto& likelihood = *fitting.model().parts().rows;
  const Vector parameters = Moved(likelihood.Start(), 1, {0.1, -0.2, 0.3, 0.2});
  CheckDerivatives(likelihood, parameters);
  CheckAgainstRows(likelihood, parameters);
}

TEST_CASE("B-splines add up to one and have the right derivatives", "[spline]") {
  const size_t degree = GENERATE(0, 1, 2, 3, 6);
  const BSplineBasis basis(degree, -1, {0, 0.5, 0.5, 2}, 3);
  const auto at = [&](double x, size_t derivative) {
    Vector local(degree + 1);
    Vector all(basis.Evaluate(x, derivative, local.data()));
    all.insert(all.end(), local.begin(), local.end());
    all.resize(basis.size());
    return all;
  };
  for (const double x : {-1.0, -0.3, 0.4, 0.7, 2.9, 3.0}) {
    CHECK(Sum(at(x, 0)) == Approx(1));
    for (size_t order = 0; order <= 2; ++order) {
      const Vector rise = Moved(at(x + 1e-6, order), -1, at(x - 1e-6, order));
      CHECK(Discrepancy(Moved(Vector(rise.size()), 5e5, rise), at(x, order + 1)) < 1e-6);
    }
  }
}

}  // namespace ogive
