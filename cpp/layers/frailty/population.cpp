#include "layers/frailty/population.h"

#include <algorithm>
#include <numbers>

#include "latent/cluster_integral.h"

namespace ogive {

Dual Population::LogMean(Tail tail, const Dual& z) const {
  if (!classes_.empty()) {
    Dual log_mean = -kInfinity;
    for (const Atom& atom : classes_) {
      const Taylor at = (link_.*tail)(z.value + atom.f.value);
      if (!std::isfinite(at.value)) continue;
      log_mean = LogSumExp(log_mean, atom.log_share + Chain(at, z + atom.f));
      log_mean.gradient = Merged(std::move(log_mean.gradient));
    }
    return log_mean;
  }
  const auto kernel = [&](double f) { return (link_.*tail)(z.value + f); };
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
  const double in_law = points.InLaw(law_, log_mean, probabilities).slope;
  return {log_mean, (Dot(probabilities, slopes) * z + in_law * v_).gradient};
}

// The trapezoid rule. Steps are even wherever the outcome's probabilities can still change, and
// beyond that they lengthen down the long tail of a gamma law.
std::vector<Atom> Population::Atoms() const {
  constexpr double kDepth = 32;
  constexpr double kEvenReach = 40;
  if (!classes_.empty()) return classes_;
  const Taylor peak = law_.InFrailty(0);
  const double width = 1 / std::sqrt(7 - 2 * peak.curvature);
  std::vector<Atom> atoms;
  for (const int side : {-1, 1}) {
    for (int j = side < 0 ? -1 : 0;; j += side) {
      const double stretch = std::exp(-(j + kEvenReach / width) / 4);
      const double f = width * (j - 4 * stretch);
      Taylor density = law_.LogDensity(law_.Statistic(f));
      if (!(density.value > peak.value - kDepth)) break;
      density.value += std::log(width * (1 + stretch));
      atoms.push_back({f, Chain(density, v_)});
    }
  }
  return atoms;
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
