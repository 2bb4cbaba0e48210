#include <cmath>

#include "layers/frailty/frailty_likelihood.h"
#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// Clusters of four, with ties and late entry. The first cluster leaves before any event.
MemoryTable Clusters() {
  constexpr size_t kRows = 48;
  Random random(3);
  const Vector entry = Generate(kRows, [&](size_t row) { return row > 3 && row % 3 == 0; });
  MemoryTable table;
  table.Add("entry", entry);
  table.Add("time", Generate(kRows, [&](size_t row) {
              return row < 4 ? 0.5 : entry[row] + 1 + random.Below(4);
            }));
  table.Add("status", Generate(kRows, [&](size_t row) { return row > 3 && random.Below(3) > 0; }));
  table.Add("y", Generate(kRows, [&](size_t /*row*/) { return random.Below(4); }));
  table.Add("x", Generate(kRows, [&](size_t /*row*/) { return random.Normal(); }));
  table.Add("g", Generate(kRows, [](size_t row) { return row / 4; }));
  table.Add("z", Generate(kRows, [](size_t row) { return std::sin(row / 4); }));
  table.Add("s", Generate(kRows, [](size_t row) { return row % 2; }));
  return table.Add("w", Generate(kRows, [&](size_t /*row*/) { return 0.5 + random.Uniform(); }));
}

// Slopes leave zero, and thresholds keep their order.
Vector AwayFromStart(const Likelihood& likelihood) {
  Vector parameters = likelihood.Start();
  for (size_t j = likelihood.Shape().band.size(); j < parameters.size(); ++j) {
    parameters[j] += 0.2 * std::cos(j);
  }
  return parameters;
}

std::vector<Value> Models() {
  const auto spec = [](const char* model, const char* formula) {
    return Value::Record({{"model", model}, {"formula", formula}, {"weights", "w"}});
  };
  const char* shared = "Surv(entry, time, status) ~ x + (1 | g)";
  return {spec("ordinal", "y ~ x + (1 | g)"),
          spec("ordinal", "y ~ x + (1 | g)").Set("type", "continuation").Set("link", "probit"),
          spec("discrete-hazard", shared),
          spec("discrete-hazard", "Surv(entry, time, status) ~ x").Set("link", "cloglog"),
          spec("survival", shared).Set("baseline", "weibull"),
          spec("cox", "Surv(entry, time, status) ~ x + strata(s) + offset(z) + (1 | g)")};
}

TEST_CASE("Every law of a frailty has the derivatives of its value in every model", "[frailty]") {
  const MemoryTable table = Clusters();
  Value spec = GENERATE(from_range(Models()));
  const std::string law = GENERATE("normal", "gamma", "binary", "discrete");
  Value random = Value::Record({{"distribution", law}, {"formula", "~ z"}});
  if (law == "discrete") random.Set("classes", 4);
  CAPTURE(spec["model"].AsText(), spec["formula"].AsText(), law);
  const Fitting fitting = Prepare(table, spec.Set("random", random));
  const auto& likelihood = static_cast<const FrailtyLikelihood&>(fitting.model().likelihood());
  const Vector parameters = AwayFromStart(likelihood);
  CheckDerivatives(likelihood, parameters, 1e-5);
  if (law != "discrete") return;
  const std::vector<Imputed> classes = likelihood.Weigh(parameters);
  CheckDerivatives(likelihood.Completed(classes), parameters, 1e-5);
}

TEST_CASE("Cox's model with a random slope has the derivatives of its value", "[frailty]") {
  const MemoryTable table = Clusters();
  const Fitting fitting =
      Prepare(table, Value::Record({{"model", "cox"},
                                    {"formula", "Surv(entry, time, status) ~ x + (1 + x | g)"},
                                    {"quadrature", Value::Record({{"points", 21}})}}));
  CheckDerivatives(fitting.model().likelihood(), AwayFromStart(fitting.model().likelihood()), 1e-4);
}

}  // namespace
}  // namespace ogive
