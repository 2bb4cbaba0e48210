#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// More than one block of the tuned loops, and an odd number.
constexpr size_t kRows = 301;

MemoryTable MakeTable(int categories) {
  Random random(11);
  const Vector y = Generate(kRows, [&](size_t) { return random.Below(categories); });
  const auto widen = [&](int direction) {
    return Generate(kRows, [&](size_t row) {
      const int reach = row % 3 == 0 ? random.Below(3) : 0;
      return std::clamp<double>(y[row] + direction * reach, 0, categories - 1);
    });
  };
  MemoryTable table;
  table.Add("y", y).Add("lo", widen(-1)).Add("hi", widen(1));
  for (const char* name : {"x", "v", "o", "w"}) {
    table.Add(name, Generate(kRows, [&](size_t) { return 0.5 + random.Uniform(); }));
  }
  return table;
}

Vector NearStart(const Likelihood& likelihood) {
  Random random(5);
  Vector parameters = likelihood.Start();
  for (double& parameter : parameters) parameter += 0.02 * random.Normal();
  return parameters;
}

Value SpecOf(const char* model, const std::string& outcome) {
  return Value::Record(
      {{"model", model}, {"formula", outcome + " ~ x + v + offset(o)"}, {"weights", "w"}});
}

TEST_CASE("Every ordinal type has exact derivatives within its envelope", "[categorical]") {
  const char* type = GENERATE("cumulative", "continuation", "continuation-backward", "adjacent");
  const char* outcome = GENERATE("y", "Interval(lo, hi)");
  // Eleven categories split a continuation into several pieces.
  const MemoryTable table = MakeTable(11);
  Value spec = SpecOf("ordinal", outcome);
  spec.Set("type", type).Set("link", "cauchit").Set("nonParallel", "~ v").Set("scale", "~ x");
  const Fitting fitting = Prepare(table, spec);
  CheckDerivatives(fitting.model().likelihood(), NearStart(fitting.model().likelihood()), 1e-5);
}

TEST_CASE("The multinomial loop agrees with its rows and with differences", "[categorical]") {
  const MemoryTable table = MakeTable(4);
  const Fitting fitting = Prepare(table, SpecOf("multinomial", GENERATE("y", "Interval(lo, hi)")));
  const auto& likelihood = *fitting.model().parts().rows;
  const Vector parameters = NearStart(likelihood);
  CheckDerivatives(likelihood, parameters);
  CheckAgainstRows(likelihood, parameters);
  CheckAgainstRows(likelihood, Moved(parameters, 1000, parameters));
}

}  // namespace
}  // namespace ogive
