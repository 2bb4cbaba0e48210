// e[t] = ar[1] e[t-1] + ... + ar[q] e[t-q] + innovation.
//
// The parameters are the inverse hyperbolic tangents of the partial autocorrelations, so every
// value of them gives a stationary process, and adding a zero gives the same one at a higher order.
#pragma once

#include <vector>

#include "numeric/dual.h"

namespace ogive {

inline constexpr size_t kHighestOrder = 10;

class Autoregression {
 public:
  // Gradients are in the parameters from `first`.
  Autoregression(const Vector& parameters, size_t first, size_t order);

  // The best linear forecast from only some earlier errors.
  struct Forecast {
    // For the latest error first.
    std::vector<Dual> coefficients;
    // The spread of what it misses, as a multiple of the innovations'.
    Dual spread;
  };

  size_t order() const { return raw_.size(); }
  size_t first() const { return first_; }
  const Vector& raw() const { return raw_; }
  const Forecast& Given(size_t earlier) const { return forecasts_[earlier]; }
  const std::vector<Dual>& coefficients() const { return forecasts_.back().coefficients; }
  // The mean of the errors, as a multiple of the innovations'.
  Dual Gain() const;
  // The largest partial autocorrelation, without its sign.
  double Persistence() const;

  // An error as a sum of innovations: the weight of each, the latest first, while any matters.
  Vector Impulses() const;
  // The innovations from more than this many steps ago make up under `share` of an error's spread.
  size_t Memory(double share) const;

 private:
  size_t first_;
  Vector raw_;
  std::vector<Forecast> forecasts_;
};

}  // namespace ogive
