#pragma once

#include <array>
#include <cstddef>

#include "numeric/taylor.h"

namespace ogive {

// A number that carries its exact gradient and Hessian in N inputs through arithmetic, so that a
// row's log-likelihood is written once, as a formula. elementary.h has functions of jets.
template <size_t N>
struct Jet {
  // Implicit, so that constants mix with jets.
  Jet(double constant = 0) : value(constant) {}

  // Input number `index`, whose values are in `inputs`.
  static Jet Input(const double* inputs, size_t index) {
    Jet jet(inputs[index]);
    jet.gradient[index] = 1;
    return jet;
  }

  friend Jet operator+(Jet a, const Jet& b) {
    a.value += b.value;
    for (size_t i = 0; i < N; ++i) a.gradient[i] += b.gradient[i];
    for (size_t i = 0; i < kEntries; ++i) a.hessian[i] += b.hessian[i];
    return a;
  }

  friend Jet operator*(double factor, Jet a) {
    a.value *= factor;
    for (double& entry : a.gradient) entry *= factor;
    for (double& entry : a.hessian) entry *= factor;
    return a;
  }

  friend Jet operator-(const Jet& a) { return -1.0 * a; }
  friend Jet operator-(const Jet& a, const Jet& b) { return a + -b; }

  friend Jet operator*(const Jet& a, const Jet& b) {
    Jet product = a.value * b + b.value * a;
    product.value = a.value * b.value;
    for (size_t i = 0, entry = 0; i < N; ++i) {
      for (size_t j = 0; j <= i; ++j, ++entry) {
        product.hessian[entry] += a.gradient[i] * b.gradient[j] + a.gradient[j] * b.gradient[i];
      }
    }
    return product;
  }

  // f(x), given f at x.value.
  friend Jet Chain(const Taylor& f, const Jet& x) {
    Jet result = f.slope * x;
    result.value = f.value;
    for (size_t i = 0, entry = 0; i < N; ++i) {
      for (size_t j = 0; j <= i; ++j, ++entry) {
        result.hessian[entry] += f.curvature * x.gradient[i] * x.gradient[j];
      }
    }
    return result;
  }

  static constexpr size_t kEntries = N * (N + 1) / 2;

  double value;
  std::array<double, N> gradient{};
  // The lower triangle, by rows.
  std::array<double, kEntries> hessian{};
};

}  // namespace ogive
