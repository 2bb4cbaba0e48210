#include "models/survival/product_limit.h"

#include <algorithm>
#include <cmath>

#include "numeric/distributions.h"

namespace ogive {
namespace {

// One end of the interval. `margin` is signed, and on the scale of log survival.
double IntervalEnd(const std::string& interval, double log_survival, double margin) {
  if (margin == 0) return std::exp(log_survival);
  if (interval == "log-log") return std::exp(log_survival * std::exp(margin / log_survival));
  const double factor = interval == "log" ? std::exp(margin) : 1 + margin;
  return std::clamp(std::exp(log_survival) * factor, 0.0, 1.0);
}

// When a curve first reaches one half. If it rests at exactly that, the middle of the stretch.
double Median(const Vector& time, const Vector& curve) {
  constexpr double kRounding = 1e-10;
  const auto first_below = [&](double height) -> size_t {
    return std::find_if(curve.begin(), curve.end(), [&](double s) { return s < height; }) -
           curve.begin();
  };
  const size_t reached = first_below(0.5 + kRounding);
  const size_t passed = first_below(0.5 - kRounding);
  if (reached == curve.size()) return kNaN;
  return (time[reached] + time[std::min(passed, curve.size() - 1)]) / 2;
}

}  // namespace

Value ProductLimitCurve(const RiskTable& risk, const std::string& interval, double level) {
  const double critical = CriticalValue(level);
  const Vector log_survival = risk.LogSurvival();
  const size_t size = risk.time.size();
  Vector estimate(size);
  Vector std_error(size, kNaN);
  Vector low(size, kNaN);
  Vector high(size, kNaN);
  double log_variance = 0;
  for (size_t k = 0; k < size && std::isfinite(log_survival[k]); ++k) {
    if (risk.events[k] > 0) log_variance += risk.events[k] / (risk.at_risk[k] * risk.Surviving(k));
    const double log_error = std::sqrt(log_variance);
    estimate[k] = std::exp(log_survival[k]);
    std_error[k] = estimate[k] * log_error;
    low[k] = IntervalEnd(interval, log_survival[k], -critical * log_error);
    high[k] = IntervalEnd(interval, log_survival[k], critical * log_error);
  }
  return Value::Record({{"nobs", Sum(risk.events) + Sum(risk.censored)},
                        {"time", risk.time},
                        {"atRisk", risk.at_risk},
                        {"events", risk.events},
                        {"censored", risk.censored},
                        {"estimate", estimate},
                        {"stdError", std_error},
                        {"low", low},
                        {"high", high},
                        {"median", Value::Record({{"estimate", Median(risk.time, estimate)},
                                                  {"low", Median(risk.time, low)},
                                                  {"high", Median(risk.time, high)}})}});
}

}  // namespace ogive
