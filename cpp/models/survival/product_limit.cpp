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

void CurvePoints::Add(double at, double risk_set, double failing, double log_estimate,
                      double error) {
  time.push_back(at);
  at_risk.push_back(risk_set);
  events.push_back(failing);
  censored.push_back(0);
  log_survival.push_back(log_estimate);
  log_error.push_back(error);
}

Value ReportCurve(const CurvePoints& points, double nobs, const CurveIntervals& intervals) {
  const double critical = CriticalValue(intervals.level);
  const size_t size = points.time.size();
  Vector estimate(size);
  Vector std_error(size, kNaN);
  Vector low(size, kNaN);
  Vector high(size, kNaN);
  for (size_t k = 0; k < size && std::isfinite(points.log_survival[k]); ++k) {
    const double margin = critical * points.log_error[k];
    estimate[k] = std::exp(points.log_survival[k]);
    std_error[k] = estimate[k] * points.log_error[k];
    low[k] = IntervalEnd(intervals.scale, points.log_survival[k], -margin);
    high[k] = IntervalEnd(intervals.scale, points.log_survival[k], margin);
  }
  return Value::Record({{"nobs", nobs},
                        {"time", points.time},
                        {"atRisk", points.at_risk},
                        {"events", points.events},
                        {"censored", points.censored},
                        {"estimate", estimate},
                        {"stdError", std_error},
                        {"low", low},
                        {"high", high},
                        {"median", Value::Record({{"estimate", Median(points.time, estimate)},
                                                  {"low", Median(points.time, low)},
                                                  {"high", Median(points.time, high)}})}});
}

Value ProductLimitCurve(const RiskTable& risk, const CurveIntervals& intervals) {
  CurvePoints points{risk.time, risk.at_risk, risk.events, risk.censored, risk.LogSurvival()};
  double log_variance = 0;
  for (size_t k = 0; k < risk.time.size(); ++k) {
    if (risk.events[k] > 0) log_variance += risk.events[k] / (risk.at_risk[k] * risk.Surviving(k));
    points.log_error.push_back(std::sqrt(log_variance));
  }
  return ReportCurve(points, Sum(risk.events) + Sum(risk.censored), intervals);
}

}  // namespace ogive
