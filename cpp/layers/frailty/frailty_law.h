#pragma once

#include <string>

#include "numeric/taylor.h"

namespace ogive {

// kBinary is any law of classes. frailty_classes.h has those of more than two.
enum class FrailtyKind { kNormal, kGamma, kBinary };

// From the option `random.distribution`.
FrailtyKind FrailtyKindNamed(const std::string& name);

// What a kernel exp(D f - A e^f) makes of a continuous law: the log of its integral as a function
// of v, and the posterior moments of z = e^f.
struct Tilted {
  Taylor log_integral;
  double mean;
  double variance;
  // The derivative of the mean in v.
  double mean_slope;
};

// The law of f at one value of v. Each is an exponential family: its log density is a statistic of
// f times a natural parameter, plus a constant.
//
//   normal   f has mean 0 and variance e^v
//   gamma    e^f has mean 1 and variance e^v
//   binary   f, in units of its size, is 1 with probability logistic(v) and otherwise 0
class FrailtyLaw {
 public:
  FrailtyLaw(FrailtyKind kind, double v);

  FrailtyKind kind() const { return kind_; }
  // False where the variance is too large to integrate over.
  bool is_usable() const { return is_usable_; }

  double Statistic(double f) const;
  // As a function of v. It is linear in the statistic, which may therefore be an average.
  Taylor LogDensity(double statistic) const;
  // For a law of classes, this is v.
  double natural() const { return natural_.value; }
  // The derivative of the natural parameter in v.
  double natural_slope() const { return natural_.slope; }
  // For a continuous law, the log density as a function of f.
  Taylor InFrailty(double f) const;
  // For the gamma law, whose integral is closed.
  Tilted TiltGamma(double events, double exposure) const;

 private:
  FrailtyKind kind_;
  bool is_usable_;
  Taylor natural_;
  Taylor constant_;
};

}  // namespace ogive
