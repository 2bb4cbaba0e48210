#include "families/survival/observed/product_limit.h"

#include <algorithm>
#include <cmath>

#include "numeric/distributions.h"

namespace ogive {
namespace {

// One end of the interval. `margin` is signed, and on the scale of the log of the curve.
double IntervalEnd(const std::string& interval, double log_height, double margin) {
  if (margin == 0) return std::exp(log_height);
  if (interval == "log-log") return std::exp(log_height * std::exp(margin / log_height));
  const double factor = interval == "log" ? std::exp(margin) : 1 + margin;
  return std::clamp(std::exp(log_height) * factor, 0.0, 1.0);
}

}  // namespace

double CurveMedian(const CurvePoints& points, const Vector& curve) {
  const Vector& time = points.time;
  constexpr double kRounding = 1e-10;
  const auto first_below = [&](double height) -> size_t {
    return std::find_if(curve.begin(), curve.end(),
                        [&](double s) { return (points.rises ? 1 - s : s) < height; }) -
           curve.begin();
  };
  const size_t reached = first_below(0.5 + kRounding);
  const size_t passed = first_below(0.5 - kRounding);
  if (reached == curve.size()) return kNaN;
  return (time[reached] + time[std::min(passed, curve.size() - 1)]) / 2;
}

void CurvePoints::Add(double at, double risk_set, double failing, double log_estimate,
                      double error) {
  time.push_back(at);
  at_risk.push_back(risk_set);
  events.push_back(failing);
  censored.push_back(0);
  log_height.push_back(log_estimate);
  log_error.push_back(error);
}

CurveBand::CurveBand(const CurvePoints& points, const CurveIntervals& intervals)
    : std_error(points.time.size(), kNaN), low(std_error), high(std_error) {
  const double critical = CriticalValue(intervals.level, intervals.error_df);
  for (size_t k = 0; k < points.time.size(); ++k) {
    estimate.push_back(std::exp(points.log_height[k]));
    if (points.rises && estimate[k] == 0) std_error[k] = low[k] = high[k] = 0;
    if (!std::isfinite(points.log_height[k])) continue;
    const double margin = critical * points.log_error[k];
    std_error[k] = estimate[k] * points.log_error[k];
    low[k] = IntervalEnd(intervals.scale, points.log_height[k], -margin);
    high[k] = IntervalEnd(intervals.scale, points.log_height[k], margin);
  }
}

CurvePoints ProductLimitCurve(const RiskTable& risk) {
  CurvePoints points{risk.time, risk.at_risk, risk.events, risk.censored, risk.LogSurvival()};
  double log_variance = 0;
  for (size_t k = 0; k < risk.time.size(); ++k) {
    if (risk.events[k] > 0) log_variance += risk.events[k] / (risk.at_risk[k] * risk.Surviving(k));
    points.log_error.push_back(std::sqrt(log_variance));
  }
  return points;
}

}  // namespace ogive
