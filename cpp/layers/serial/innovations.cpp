#include "layers/serial/innovations.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "layers/serial/derived_link.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

// Between the points of a table, for a spread of one.
constexpr double kTableStep = 0.2;
// A longer tail than that of { logarithmic: 10 } would need too many of them.
constexpr double kLargestDeviation = 10.2;

// The trapezoid rule for an expectation, padded to an even length.
struct EvenRule {
  EvenRule(const Link& law, double step) {
    for (const double direction : {1.0, -1.0}) {
      for (int k = direction > 0 ? 0 : 1;; ++k) {
        const double log_density = law.LogPdf(direction * k * step).value;
        if (!(log_density > kNegligibleLogDensity)) break;
        nodes.push_back(direction * k * step);
        weights.push_back(step * std::exp(log_density));
      }
    }
    nodes.resize(nodes.size() + nodes.size() % 2);
    weights.resize(nodes.size());
  }

  Vector nodes;
  Vector weights;
};

}  // namespace

Innovations::Innovations(const LinkChoice& link)
    : link_(MakeLink(link)),
      is_normal_(link.name == "probit"),
      deviation_(VarianceOf(*link_)),
      one_{link_} {
  if (is_normal_ || link.name == "cauchit") return;

  if (!(deviation_ <= kLargestDeviation * kLargestDeviation)) {
    Fail(kBadOption, "With \"serial\", the r of link { logarithmic: r } may be at most 10.");
  }
  deviation_ = std::sqrt(deviation_);
  const EvenRule rule(*link_, kTableStep);
  mean_ = Dot(rule.nodes, rule.weights);
  one_.law = TabulatedLink([&](double z) { return link_->LogPdf(z + mean_).value; }, kTableStep);
}

double Innovations::resolution() const { return is_normal_ ? 0.6 : std::min(deviation_ / 3, 0.6); }

void Innovations::Densities(const double* z, size_t count, double* density, double* slope) const {
  // The link's own block would compute the normal tails too, which cost far more.
  if (is_normal_) {
    constexpr double kPeak = std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    for (size_t i = 0; i < count; i += 2) {
      const simd::Pair x = simd::Load(z + i);
      const simd::Pair height = kPeak * simd::Exp(-0.5 * x * x);
      simd::Store(density + i, height);
      simd::Store(slope + i, -x * height);
    }
    return;
  }
  LinkBlock block;
  for (size_t begin = 0; begin < count; begin += kBlockRows) {
    const size_t rows = std::min(kBlockRows, count - begin);
    link_->EvaluateBlock(z + begin, rows, block);
    std::copy_n(block.pdf.begin(), rows, density + begin);
    std::copy_n(block.pdf_slope.begin(), rows, slope + begin);
  }
}

CentredSum Innovations::Add(const CentredSum& a, double factor, const CentredSum& b) const {
  const double added = std::abs(factor) * b.spread;
  const double spread = is_cauchy() ? a.spread + added : std::hypot(a.spread, added);
  if (is_normal_ || is_cauchy()) return {ScaledLink(link_, spread, 0), spread};

  const EvenRule rule(*b.law, resolution() * b.spread * a.spread / std::max(a.spread, added));
  const auto log_density = [&](double z) {
    simd::Pair total{};
    for (size_t k = 0; k < rule.nodes.size(); k += 2) {
      const simd::Pair logs{a.law->LogPdf(z - factor * rule.nodes[k]).value,
                            a.law->LogPdf(z - factor * rule.nodes[k + 1]).value};
      total += simd::Load(&rule.weights[k]) * simd::Exp(logs);
    }
    return std::log(std::max(simd::Total(total), 1e-300));
  };
  return {TabulatedLink(log_density, kTableStep * spread), spread};
}

LinkPointer Innovations::Stationary(const Autoregression& process) const {
  const double shift = mean_ * process.Gain().value;
  if (process.order() == 1) {
    return ScaledLink(GapLaws(*this, process.coefficients()[0].value).Gained(kInfinity).law, 1,
                      shift);
  }
  const Vector impulses = process.Impulses();
  // The remote terms are taken as one with their variance, which misses only the cube of this.
  constexpr double kRemoteShare = 0.005;
  const size_t terms = is_cauchy() ? impulses.size() : process.Memory(kRemoteShare) + 1;
  CentredSum sum = one_;
  for (size_t j = 1; j < terms; ++j) sum = Add(sum, impulses[j], one_);
  const double* remote = impulses.data() + terms;
  sum = Add(sum, std::sqrt(Dot(remote, remote, impulses.size() - terms)), one_);
  return ScaledLink(sum.law, 1, shift);
}

// By doubling, so that a gap costs the log of its length.
const CentredSum& GapLaws::Gained(double steps) {
  // What is left out changes a centred law by about the square of this.
  constexpr double kForgotten = 1e-6;
  if (steps == 1) return innovations_.One();
  if (const auto place = known_.find(steps); place != known_.end()) return place->second;
  double recent = 1;
  for (; 2 * recent < steps; recent *= 2) {
    if (std::abs(Carried(recent)) < kForgotten) return Gained(recent);
  }
  return known_[steps] = innovations_.Add(Gained(recent), Carried(recent), Gained(steps - recent));
}

}  // namespace ogive
