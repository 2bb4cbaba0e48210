#include "layers/serial/autoregression.h"

#include <algorithm>
#include <cmath>

namespace ogive {

// The recursion of Durbin and Levinson.
Autoregression::Autoregression(const Vector& parameters, size_t first, size_t order)
    : first_(first), raw_(&parameters[first], &parameters[first] + order), forecasts_(order + 1) {
  for (size_t r = 0; r < order; ++r) {
    const double value = std::tanh(raw_[r]);
    const Dual partial(value, {{first + r, 1 - value * value}});
    const std::vector<Dual>& shorter = forecasts_[r].coefficients;
    std::vector<Dual>& longer = forecasts_[r + 1].coefficients;
    for (size_t j = 0; j < r; ++j) {
      longer.push_back(shorter[j] - partial * shorter[r - 1 - j]);
      longer[j].gradient = Merged(std::move(longer[j].gradient));
    }
    longer.push_back(partial);
  }
  forecasts_[order].spread = 1;
  for (size_t r = order; r-- > 0;) {
    forecasts_[r].spread =
        forecasts_[r + 1].spread * Dual(std::cosh(raw_[r]), {{first + r, std::sinh(raw_[r])}});
  }
}

Dual Autoregression::Gain() const {
  Dual rest = 1;
  for (const Dual& coefficient : coefficients()) rest = rest - coefficient;
  return Chain({1 / rest.value, -1 / (rest.value * rest.value)}, rest);
}

double Autoregression::Persistence() const { return std::tanh(MaxAbs(raw_)); }

Vector Autoregression::Impulses() const {
  constexpr double kNegligible = 1e-10;
  constexpr size_t kMostTerms = 1000000;
  Vector impulses{1};
  for (size_t quiet = 0; quiet < order() && impulses.size() < kMostTerms;) {
    double next = 0;
    for (size_t j = 0; j < std::min(order(), impulses.size()); ++j) {
      next += coefficients()[j].value * impulses[impulses.size() - 1 - j];
    }
    impulses.push_back(next);
    quiet = std::abs(next) < kNegligible ? quiet + 1 : 0;
  }
  return impulses;
}

size_t Autoregression::Memory(double share) const {
  const Vector impulses = Impulses();
  double allowed = share * share * Dot(impulses, impulses);
  size_t steps = impulses.size() - 1;
  for (; steps > 0; --steps) {
    allowed -= impulses[steps] * impulses[steps];
    if (allowed < 0) break;
  }
  return steps;
}

}  // namespace ogive
