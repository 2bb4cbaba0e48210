// Optimise for balance.
#include "layers/frailty/frailty_law.h"

#include <cmath>
#include <numbers>

#include "core/value.h"
#include "numeric/elementary.h"

namespace ogive {
namespace {

// Added to every variance. On the way to a variance of zero, the derivatives would otherwise be
// lost in the error of the integral.
constexpr double kLeastVariance = 1e-8;
constexpr double kLargestLogVariance = 10;

// f(x(v)), given f at x.value.
Taylor Compose(const Taylor& f, const Taylor& x) {
  return {f.value, f.slope * x.slope, f.slope * x.curvature + f.curvature * x.slope * x.slope};
}

Taylor Negated(const Taylor& f) { return {-f.value, -f.slope, -f.curvature}; }

// k log(k) - k - log Gamma(k), by Stirling's series: the three terms cancel when k is large.
Taylor GammaConstant(double k) {
  double x = k;
  double product = 1;
  Taylor shift;
  while (x < 12) {
    product *= x;
    shift.slope += 1 / x;
    shift.curvature -= 1 / (x * x);
    x += 1;
  }
  if (x > k) {
    shift.value = x - k + k * std::log(k) - x * std::log(x) + std::log(product);
    shift.slope += std::log(k / x);
    shift.curvature += 1 / k - 1 / x;
  }
  const double r = 1 / x;
  const double s = r * r;
  return {shift.value + std::log(x / (2 * std::numbers::pi)) / 2 -
              r * (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680))),
          shift.slope + r / 2 + s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240))),
          shift.curvature - s / 2 - r * s * (1.0 / 6 - s * (1.0 / 30 - s * (1.0 / 42 - s / 30)))};
}

}  // namespace

FrailtyKind FrailtyKindNamed(const std::string& name) {
  if (name == "binary" || name == "discrete") return FrailtyKind::kBinary;
  RequireIntact(name == "gamma" || name == "normal");
  return name == "gamma" ? FrailtyKind::kGamma : FrailtyKind::kNormal;
}

FrailtyLaw::FrailtyLaw(FrailtyKind kind, double v)
    : kind_(kind),
      is_usable_(kind == FrailtyKind::kBinary ? std::isfinite(v) : v <= kLargestLogVariance) {
  if (kind == FrailtyKind::kBinary) {
    natural_ = {v, 1};
    constant_ = Negated(Log1pExpAt(v));
    return;
  }
  const double own = std::exp(v);
  const Taylor variance{own + kLeastVariance, own, own};
  const double k = 1 / variance.value;
  const Taylor precision = Compose({k, -k * k, 2 * k * k * k}, variance);
  natural_ = Negated(precision);
  constant_ = Compose(kind == FrailtyKind::kGamma ? GammaConstant(k)
                                                  : Taylor{std::log(k / (2 * std::numbers::pi)) / 2,
                                                           0.5 / k, -0.5 / (k * k)},
                      precision);
}

double FrailtyLaw::Statistic(double f) const {
  if (kind_ == FrailtyKind::kBinary) return f;
  return kind_ == FrailtyKind::kGamma ? std::expm1(f) - f : f * f / 2;
}

Taylor FrailtyLaw::LogDensity(double statistic) const {
  return {statistic * natural_.value + constant_.value,
          statistic * natural_.slope + constant_.slope,
          statistic * natural_.curvature + constant_.curvature};
}

Taylor FrailtyLaw::InFrailty(double f) const {
  const double scale = natural_.value;
  if (kind_ == FrailtyKind::kNormal) return {scale * f * f / 2 + constant_.value, scale * f, scale};
  const double excess = std::expm1(f);
  return {scale * (excess - f) + constant_.value, scale * excess, scale * (1 + excess)};
}

// The posterior of z is gamma, with shape k + D and rate k + A.
Tilted FrailtyLaw::TiltGamma(double events, double exposure) const {
  const Taylor precision = Negated(natural_);
  const double shape = precision.value + events;
  const double rate = precision.value + exposure;
  const double mean = shape / rate;
  const double excess = (events - exposure) / rate;
  const double log_mean = excess > -0.5 ? std::log1p(excess) : std::log(mean);
  const Taylor after = GammaConstant(shape);
  const Taylor rest =
      Compose({shape * log_mean - events - after.value, log_mean - excess - after.slope,
               excess * excess / shape - after.curvature},
              precision);
  return {{rest.value + constant_.value, rest.slope + constant_.slope,
           rest.curvature + constant_.curvature},
          mean,
          mean / rate,
          -excess / rate * precision.slope};
}

}  // namespace ogive
