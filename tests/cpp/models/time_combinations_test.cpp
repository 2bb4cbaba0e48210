#include <cmath>

#include "support/fitted.h"
#include "support/testing.h"

namespace ogive {
namespace {

// A third never have the event. `stop` is `time` rounded up, and (`lo`, `hi`] holds it.
MemoryTable Followed() {
  constexpr size_t kRows = 90;
  Random random(11);
  MemoryTable table;
  const auto add = [&](const char* name, const std::function<double(size_t)>& draw) {
    Vector values = Generate(kRows, draw);
    table.Add(name, values);
    return values;
  };
  const Vector status = add("status", [](size_t row) { return row % 3 == 0 ? 0 : 1; });
  const Vector time =
      add("time", [&](size_t row) { return (9 - 4 * status[row]) * random.Uniform(); });
  add("stop", [&](size_t row) { return std::ceil(time[row]); });
  add("start", [&](size_t row) { return row % 2 == 0 ? 0 : time[row] * random.Uniform(); });
  add("lo", [&](size_t row) { return std::max(0.0, time[row] - random.Uniform()); });
  add("hi", [&](size_t row) { return status[row] == 0 ? kNaN : time[row] + random.Uniform(); });
  add("site", [](size_t row) { return row % 5 < 2 ? 0 : 1; });
  add("w", [](size_t row) { return 1 + row % 4; });
  for (const char* name : {"x", "z", "o"}) add(name, [&](size_t) { return random.Uniform(); });
  return table;
}

Value SpecOf(const char* model, const std::string& response, Value more) {
  return more.Set("model", model)
      .Set("formula", response + " ~ x + z + offset(o)")
      .Set("weights", "w");
}

// Near the start, and off every bound.
Vector Inside(const Likelihood& likelihood) {
  Vector parameters = likelihood.Start();
  const size_t banded = likelihood.Shape().band.size();
  for (size_t j = 0; j < parameters.size(); ++j) {
    parameters[j] +=
        j < banded ? 0.03 * static_cast<double>(j + 1) : 0.02 * static_cast<double>(1 + j % 3);
  }
  return parameters;
}

TEST_CASE("Combined models of times have the derivatives of their values", "[cox][cure]") {
  const char* late = "Surv(start, time, status)";
  const char* interval = "Interval(lo, hi)";
  const auto cure = [](const char* baseline, const char* link) {
    return Value::Record({{"cure", "~ z + offset(o)"}, {"baseline", baseline}, {"link", link}});
  };
  const Value varying = Value::Record({{"baseline", "spline"}, {"nonParallel", "~ x"}});
  const std::vector<Value> specs{
      SpecOf("cox", late, Value::Record({{"nonParallel", "~ x"}, {"breaks", 2}})),
      SpecOf("cox", "Surv(stop, status)", Value::Record({{"ties", "exact"}})),
      SpecOf("cox", "Surv(start, stop, status)", Value::Record({{"ties", "exact"}})),
      SpecOf("survival", "Surv(start, stop, status)", cure("step", "probit")),
      SpecOf("survival", interval, cure("step", "logit")),
      SpecOf("survival", late, cure("spline", "cloglog")),
      SpecOf("survival", interval, cure("spline", "logit")),
      SpecOf("survival", late, cure("lognormal", "probit")),
      SpecOf("survival", interval, cure("weibull", "cloglog")),
      SpecOf("survival", late, varying),
      SpecOf("survival", interval, varying)};
  const MemoryTable table = Followed();
  for (size_t i = 0; i < specs.size(); ++i) {
    CAPTURE(i);
    const Fitting fitting = Prepare(table, specs[i]);
    const Likelihood& likelihood = fitting.model().likelihood();
    CheckDerivatives(likelihood, Inside(likelihood), 1e-5);
  }
}

TEST_CASE("Firth's criterion for times has the gradient of its value", "[firth]") {
  const Value none = Value::Record({});
  const std::vector<Value> specs{
      SpecOf("cox", "Surv(start, stop, status)", none),
      SpecOf("survival", "Surv(stop, status)", none),
      SpecOf("survival", "Surv(time, status)", Value::Record({{"baseline", "spline"}})),
      SpecOf("survival", "Interval(lo, hi)", Value::Record({{"baseline", "weibull"}})),
      SpecOf("discrete-hazard", "Surv(stop, status)", Value::Record({{"nonParallel", "~ x + z"}})),
      SpecOf("discrete-hazard", "Surv(stop, status)", Value::Record({{"link", "probit"}}))};
  const MemoryTable table = Followed();
  for (size_t i = 0; i < specs.size(); ++i) {
    CAPTURE(i);
    const Fitting fitting = Prepare(table, Value(specs[i]).Set("penalty", "firth"));
    const Likelihood& likelihood = fitting.model().likelihood();
    const Vector parameters = Inside(likelihood);
    Derivatives derivatives(likelihood.Shape());
    likelihood.Evaluate(parameters, &derivatives);
    const Vector slopes = Generate(parameters.size(), [&](size_t j) {
      Vector step(parameters.size());
      step[j] = 1e-5;
      return (likelihood.Evaluate(Moved(parameters, 1, step), nullptr) -
              likelihood.Evaluate(Moved(parameters, -1, step), nullptr)) /
             2e-5;
    });
    CHECK(Discrepancy(derivatives.gradient, slopes) < 1e-5);
  }
}

}  // namespace
}  // namespace ogive
