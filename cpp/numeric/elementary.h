// Functions of a `Jet` or a `Dual`, in forms that keep their accuracy in both tails.
#pragma once

#include <cmath>
#include <numbers>

#include "numeric/taylor.h"

namespace ogive {

// Below this, e^x is zero in double precision.
inline constexpr double kLogUnderflow = -745;

// log(1 - e^x) for x < 0. The formula switches where each would cancel.
inline Taylor Log1mExpAt(double x) {
  const double odds = 1 / std::expm1(-x);
  return {x > -std::numbers::ln2 ? std::log(-std::expm1(x)) : std::log1p(-std::exp(x)), -odds,
          -odds * (1 + odds)};
}

// log(1 + e^x).
inline Taylor Log1pExpAt(double x) {
  const double small = std::exp(-std::abs(x));
  const double larger_share = 1 / (1 + small);
  return {std::fmax(x, 0) + std::log1p(small), x > 0 ? larger_share : small * larger_share,
          small * larger_share * larger_share};
}

template <class Number>
Number Exp(const Number& x) {
  const double value = std::exp(x.value);
  return Chain({value, value, value}, x);
}

template <class Number>
Number Log(const Number& x) {
  return Chain({std::log(x.value), 1 / x.value, -1 / (x.value * x.value)}, x);
}

// log(e^a + e^b).
template <class Number>
Number LogSumExp(const Number& a, const Number& b) {
  if (a.value < b.value) return LogSumExp(b, a);
  if (b.value - a.value < kLogUnderflow || std::isinf(a.value)) return a;
  const Number gap = b - a;
  return a + Chain(Log1pExpAt(gap.value), gap);
}

// log(e^a - e^b) for a > b; -Inf at a = b, and NaN past it.
template <class Number>
Number LogDiffExp(const Number& a, const Number& b) {
  if (b.value - a.value < kLogUnderflow || std::isinf(a.value)) return a;
  const Number gap = b - a;
  return a + Chain(Log1mExpAt(gap.value), gap);
}

}  // namespace ogive
