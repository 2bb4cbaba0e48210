// A survival function written L(H) for each row, where H is a baseline that all rows share. L is
// the Laplace transform E exp(-U H) of some U that depends on the row. The mixture methods know a
// model only through this.
#pragma once

#include <array>
#include <memory>

#include "numeric/vector.h"

namespace ogive {

// Entry s is (-1)^s L^(s)(H) / L(H): the mean of U^s among those who have survived H.
using FrailtyMoments = std::array<double, 13>;

class Transform {
 public:
  virtual ~Transform() = default;

  // log L(h) - log L(h + gap), accurate however small the gap. It may be negative, or Inf.
  virtual double Drop(size_t row, double h, double gap) const = 0;
  // -L'(h) / L(h)
  virtual double Rate(size_t row, double h) const = 0;
  virtual FrailtyMoments Moments(size_t row, double h) const = 0;
};

// (1 + r e^η H)^(-1/r): proportional odds at r = 1, and proportional hazards at r = 0.
std::unique_ptr<Transform> LogarithmicTransform(double r, Vector eta);
// exp(-e^ζ (1 - exp(-e^η H)))
std::unique_ptr<Transform> CureTransform(Vector eta, Vector zeta);

}  // namespace ogive
