#include "layers/frailty/frailty_points.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// The points end where the log of the integrand has fallen this far, which is looked for at every
// few of them.
constexpr double kDepth = 30;
constexpr int kStride = 3;
// The most steps on each side of the mode.
constexpr int kBelow = 66;
constexpr int kAbove = 2400;

struct Step {
  double offset;
  double log_width;
};

// In units of the step at the mode. Twelve steps below it they are twice as long, and from there
// they grow geometrically.
const Step& StepAt(int j) {
  static const std::vector<Step> steps = [] {
    std::vector<Step> table;
    for (int t = -kBelow; t <= kAbove; ++t) {
      const double stretch = std::exp(-(t + 12) / 4.0);
      table.push_back({t - 4 * stretch, std::log1p(stretch)});
    }
    return table;
  }();
  return steps[j + kBelow];
}

}  // namespace

Taylor LogPosterior(const FrailtyLaw& law, const FrailtyKernel& kernel, double f) {
  const Taylor own = kernel(f);
  const Taylor prior = law.InFrailty(f);
  return {own.value + prior.value, own.slope + prior.slope, own.curvature + prior.curvature};
}

// Newton's method, with a limit on the step and bisection once the mode is bracketed.
Peak FindPeak(const FrailtyLaw& law, const FrailtyKernel& kernel) {
  constexpr double kLongestStep = 3;
  double low = -kInfinity;
  double high = kInfinity;
  double f = 0;
  for (int iteration = 0; iteration < 1000; ++iteration) {
    const Taylor at = LogPosterior(law, kernel, f);
    if (!std::isfinite(at.value + at.slope)) break;
    const double bend = std::max(-at.curvature, 1e-12);
    if (at.slope * at.slope < 1e-3 * std::min(bend, bend * bend) || high - low < 1e-9) {
      return {f, at.value, 1 / std::sqrt(bend)};
    }
    (at.slope > 0 ? low : high) = f;
    f += std::clamp(at.slope / bend, -kLongestStep, kLongestStep);
    if (f <= low || f >= high) f = (low + high) / 2;
  }
  return {f, -kInfinity, 1};
}

bool FrailtyPoints::Place(const FrailtyLaw& law, const FrailtyKernel& kernel) {
  if (law.kind() == FrailtyKind::kBinary) {
    rule_.nodes.Reset(2, 1);
    rule_.nodes(1, 0) = 1;
    rule_.log_weights = {law.LogDensity(0).value, law.LogDensity(1).value};
    statistics_ = {0, 1};
    return true;
  }
  const Peak peak = FindPeak(law, kernel);
  if (!std::isfinite(peak.height)) return false;
  // At most a half, for the cliff, and at most 0.8 of a standard deviation.
  const double width = 1 / std::sqrt(4 + 1 / (0.64 * peak.spread * peak.spread));
  const auto node = [&](int j) { return peak.mode + width * StepAt(j).offset; };
  const auto reach = [&](int side, int most) {
    int j = 2 * kStride;
    while (j < most && LogPosterior(law, kernel, node(side * j)).value > peak.height - kDepth) {
      j += kStride;
    }
    return side * (j - 1);
  };
  const int first = reach(-1, kBelow);
  const size_t count = reach(1, kAbove) - first + 1;
  rule_.nodes.Reset(count, 1);
  rule_.log_weights.resize(count);
  statistics_.resize(count);
  const double log_width = std::log(width);
  for (size_t k = 0; k < count; ++k) {
    const int j = first + static_cast<int>(k);
    rule_.nodes(k, 0) = node(j);
    statistics_[k] = law.Statistic(rule_.nodes(k, 0));
    rule_.log_weights[k] = log_width + StepAt(j).log_width + law.LogDensity(statistics_[k]).value;
  }
  return true;
}

Taylor FrailtyPoints::InLaw(const FrailtyLaw& law, double log_integral,
                            const Vector& probabilities) {
  const double mean = Dot(probabilities, statistics_);
  Taylor result = law.LogDensity(mean);
  result.value = log_integral;
  deviations_.resize(statistics_.size());
  for (size_t k = 0; k < deviations_.size(); ++k) {
    deviations_[k] = law.natural_slope() * (statistics_[k] - mean);
    result.curvature += probabilities[k] * deviations_[k] * deviations_[k];
  }
  return result;
}

}  // namespace ogive
