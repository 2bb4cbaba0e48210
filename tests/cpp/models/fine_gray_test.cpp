#include <cmath>

#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

TEST_CASE("Fine and Gray's likelihood has the derivatives of its value", "[cox][competing]") {
  constexpr size_t kRows = 81;
  Random random(4);
  const auto whole = [&](double most) { return std::floor(most * random.Uniform()); };
  const Vector start = Generate(kRows, [&](size_t) { return whole(3); });
  MemoryTable table;
  table.Add("start", start);
  table.Add("stop", Generate(kRows, [&](size_t row) { return start[row] + 1 + whole(6); }));
  table.Add("cause", Generate(kRows, [&](size_t) { return whole(3); }));
  table.Add("site", Generate(kRows, [&](size_t) { return whole(2); }));
  table.Add("w", Generate(kRows, [&](size_t) { return 0.2 + 12 * random.Uniform(); }));
  for (const char* name : {"x", "z", "o"}) {
    table.Add(name, Generate(kRows, [&](size_t) { return random.Uniform(); }));
  }
  Value spec = GENERATE(Value::Record({}), Value::Record({{"weights", "w"}}),
                        Value::Record({{"weights", "w"}, {"ties", "breslow"}}));
  spec.Set("model", "cox").Set("competing", "cause == 2").Set("hazard", "subdistribution");
  spec.Set("formula", GENERATE("Surv(stop, cause == 1) ~ x + z",
                               "Surv(start, stop, cause == 1) ~ x * z + offset(o) + strata(site)"));
  const Fitting fitting = Prepare(table, spec);
  const Likelihood& likelihood = fitting.model().likelihood();
  CheckDerivatives(likelihood, Vector(likelihood.Start().size(), 0.4));
}

}  // namespace
}  // namespace ogive
