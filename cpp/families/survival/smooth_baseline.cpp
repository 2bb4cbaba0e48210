#include "families/survival/smooth_baseline.h"

#include <algorithm>

namespace ogive {

void SmoothBaseline::Describe(size_t stratum, double time, size_t derivative, Channel& out) const {
  std::array<double, kWidest> window{};
  const size_t first = Window(stratum, time, derivative, window.data());
  const size_t begin = first_parameter(stratum);
  out.constant = 0;
  out.weights.clear();
  for (size_t j = begin; j < first_parameter(stratum + 1); ++j) out.weights.push_back({j, 0});
  // The derivatives of B-splines add up to zero, but only to within rounding.
  double rounding = 0;
  for (size_t k = 0; k < width(); ++k) {
    const Channel& coefficient = local_[first + k];
    out.constant += window[k] * coefficient.constant;
    for (const auto& [j, weight] : coefficient.weights) {
      out.weights[j - begin].value += window[k] * weight;
    }
    if (derivative > 0) rounding += 1e-15 * std::abs(window[k]);
  }
  std::erase_if(out.weights,
                [&](const SparseEntry& entry) { return std::abs(entry.value) <= rounding; });
}

Dual SmoothBaseline::Height(size_t stratum, double time, size_t derivative,
                            const Vector& values) const {
  Channel channel;
  Describe(stratum, time, derivative, channel);
  return Dual::Linear(values, channel.weights) + channel.constant;
}

Dual SmoothBaseline::Alpha(size_t stratum, double time, const Vector& values) const {
  if (time <= 0) return -kInfinity;
  if (time > End(stratum)) return kInfinity;
  Dual height = Height(stratum, time, 0, values);
  if (!is_exponential()) return height;
  return height.value > 0 ? Log(height) : -kInfinity;
}

Dual SmoothBaseline::LogRate(size_t stratum, double time, const Vector& values) const {
  const Dual rate = Height(stratum, time, 1, values);
  if (!(rate.value > 0)) return -kInfinity;
  return is_exponential() ? Log(rate) - Alpha(stratum, time, values) : Log(rate);
}

Dual SmoothBaseline::LogHazard(size_t stratum, double time, const Vector& values, const Link& link,
                               const Dual& eta, const Dual& drift) const {
  if (time <= 0) {
    // The limit: finite only if it has stopped changing this near to zero.
    Dual near = LogHazard(stratum, 1e-40, values, link, eta);
    const double change = LogHazard(stratum, 1e-60, values, link, eta).value - near.value;
    if (std::abs(change) < 1e-6) return near;
    return change > 0 ? kInfinity : -kInfinity;
  }
  const Dual z = Alpha(stratum, time, values) + eta;
  if (std::isinf(z.value)) return z.value;
  Dual rate = LogRate(stratum, time, values);
  if (drift.value != 0) rate = Log(std::isinf(rate.value) ? drift : Exp(rate) + drift);
  if (std::isinf(rate.value)) return rate.value;
  // Far in the upper tail, the slope of log survival keeps digits that log f - log S would lose.
  const Taylor tail = link.LogSf(z.value);
  if (z.value > 0) return rate + Chain({std::log(-tail.slope), tail.curvature / tail.slope}, z);
  const Taylor density = link.LogPdf(z.value);
  return rate + Chain({density.value - tail.value, density.slope - tail.slope}, z);
}

double TypicalTime(const SurvivalResponse& response, size_t row) {
  if (response.event[row] == 0 || response.IsExact(row)) return response.time[row];
  return (std::max(response.time[row], 0.0) + response.upper[row]) / 2;
}

}  // namespace ogive
