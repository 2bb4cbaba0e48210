#pragma once

#include <utility>

#include "numeric/taylor.h"
#include "numeric/vector.h"

namespace ogive {

// A function of a model's parameters with its gradient: all that the delta method needs. Reported
// coefficients and predictions are built from these. elementary.h has functions of duals.
struct Dual {
  // Implicit, so that constants mix with duals.
  Dual(double constant = 0) : value(constant) {}
  Dual(double at, SparseVector slopes) : value(at), gradient(std::move(slopes)) {}

  static Dual Parameter(const Vector& parameters, size_t index) {
    return {parameters[index], {{index, 1}}};
  }
  // weights . parameters
  static Dual Linear(const Vector& parameters, const SparseVector& weights) {
    return {Dot(weights, parameters), weights};
  }

  double value;
  SparseVector gradient;
};

Dual operator+(Dual a, const Dual& b);
Dual operator*(double factor, Dual a);
Dual operator*(const Dual& a, const Dual& b);
Dual operator-(Dual a);
Dual operator-(Dual a, const Dual& b);
// f(x), given f at x.value.
Dual Chain(const Taylor& f, Dual x);

}  // namespace ogive
