// Points at which to integrate a log-concave kernel against the law of a frailty.
//
// The integrand falls off a cliff on one side, where the cumulative hazard passes one, and a gamma
// law gives it a very long tail on the other. Gauss-Hermite rules suit neither. The trapezoid rule
// does, with steps that lengthen down the tail: its relative error here is about 1e-9.
#pragma once

#include <functional>

#include "layers/frailty/frailty_law.h"
#include "numeric/quadrature.h"

namespace ogive {

// The log of what is integrated against the law, as a function of f.
using FrailtyKernel = std::function<Taylor(double f)>;

// The log of the kernel times a continuous law's density.
Taylor LogPosterior(const FrailtyLaw& law, const FrailtyKernel& kernel, double f);

struct Peak {
  double mode;
  // Not finite if the kernel is nowhere positive.
  double height;
  // The standard deviation that the curvature implies.
  double spread;
};

Peak FindPeak(const FrailtyLaw& law, const FrailtyKernel& kernel);

class FrailtyPoints {
 public:
  // False if the kernel is nowhere positive. A binary law has the points 0 and 1.
  bool Place(const FrailtyLaw& law, const FrailtyKernel& kernel);
  // The weights include the law.
  const Rule& rule() const { return rule_; }

  // The log of the integral as a function of v, given the posterior probability of each point.
  Taylor InLaw(const FrailtyLaw& law, double log_integral, const Vector& probabilities);
  // After that: the score in v at each point, less its posterior mean.
  const Vector& score_deviations() const { return deviations_; }

 private:
  Rule rule_;
  Vector statistics_;
  Vector deviations_;
};

}  // namespace ogive
