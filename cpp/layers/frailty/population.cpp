#include "layers/frailty/population.h"

#include <algorithm>
#include <numbers>

#include "latent/cluster_integral.h"

namespace ogive {

Dual Population::LogMean(Tail tail, const Dual& z) const {
  const auto kernel = [&](double f) { return (link_.*tail)(z.value + size_.value * f); };
  FrailtyPoints points;
  if (!points.Place(law_, kernel)) return -kInfinity;
  const Rule& rule = points.rule();
  Vector probabilities = rule.log_weights;
  Vector slopes(rule.size());
  for (size_t k = 0; k < rule.size(); ++k) {
    const Taylor at = kernel(rule.nodes(k, 0));
    probabilities[k] += at.value;
    slopes[k] = std::isfinite(at.value) ? at.slope : 0;
  }
  const double log_mean = Normalise(probabilities);
  if (!std::isfinite(log_mean)) return log_mean;
  double in_size = 0;
  for (size_t k = 0; k < rule.size(); ++k)
    in_size += probabilities[k] * slopes[k] * rule.nodes(k, 0);
  const double in_law = points.InLaw(law_, log_mean, probabilities).slope;
  return {log_mean, (Dot(probabilities, slopes) * z + in_law * v_ + in_size * size_).gradient};
}

// The smaller tail is the one to integrate, since the error is relative.
Dual Population::LogSurvival(const Dual& z) const {
  if (std::isinf(z.value)) return z.value > 0 ? -kInfinity : 0;
  Dual above = LogMean(&Link::LogSf, z);
  if (above.value < -std::numbers::ln2) return above;
  const Dual below = LogMean(&Link::LogCdf, z);
  return Chain(Log1mExpAt(below.value), below);
}

Dual Population::Index(const Dual& z) const {
  if (!std::isfinite(z.value)) return z;
  const Dual log_survival = LogSurvival(z);
  const double above = std::exp(log_survival.value);
  if (above == 0 || log_survival.value == 0) return above == 0 ? kInfinity : -kInfinity;
  const double index = link_.Quantile(-std::expm1(log_survival.value), above);
  return Chain({index, 1 / link_.LogSf(index).slope}, log_survival);
}

Dual Population::InverseIndex(double target) const {
  constexpr double kReach = 700;
  const auto reaches = [&](double z) { return Index(z).value >= target; };
  double low = -1;
  double high = 1;
  while (low > -kReach && reaches(target + low)) low *= 2;
  while (high < kReach && !reaches(target + high)) high *= 2;
  if (low <= -kReach || high >= kReach) return kNaN;
  while (high - low > 1e-11) {
    const double middle = (low + high) / 2;
    (reaches(target + middle) ? high : low) = middle;
  }
  const double z = target + high;
  const Dual index = Index(z);
  const double slope = std::exp(LogMean(&Link::LogPdf, z).value - link_.LogPdf(target).value);
  return Chain({z, -1 / slope}, index);
}

Dual Population::LogHazardRatio(const Dual& z) const {
  // At time zero the ratio is its limit, which it has reached by here.
  const Dual at = std::isinf(z.value) ? Dual(-40) : z;
  const Taylor density = link_.LogPdf(at.value);
  const Taylor survival = link_.LogSf(at.value);
  return LogMean(&Link::LogPdf, at) - LogSurvival(at) -
         Chain({density.value - survival.value, density.slope - survival.slope}, at);
}

}  // namespace ogive
