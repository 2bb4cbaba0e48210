// exp and log of two doubles at once, within two units in the last place, without branches.
#pragma once

#include <array>

#include "numeric/simd.h"

namespace ogive::simd {

// Defined out of the compiler's sight, so that they are loaded from memory. As literals, V8 builds
// each one from integer registers on every turn of a loop, which costs more than the arithmetic.
struct MathConstants {
  Pair one;
  Pair two;
  // ln 2 in two parts. The first has trailing zero bits, so its product with an exponent is exact.
  Pair ln2_high;
  Pair ln2_low;
  Pair log2_e;
  Pair least_exponent;
  Pair most_exponent;
  // Adding this rounds to a whole k and leaves it, with the exponent's bias, in the low bits.
  Pair rounder;
  // 1 / 2!, 1 / 3!, ...
  std::array<Pair, 12> exp_series;
  Pair sqrt_half;
  Pair two_to_52;
  Pair two_to_52_biased;
  Bits fraction_bits;
  // 2 / 3, 2 / 5, ...
  std::array<Pair, 10> log_series;
};
extern const MathConstants kMath;

// e^x = scale * (1 + excess), which gives both e^x and e^x - 1 without cancellation.
struct ExpParts {
  Pair scale;
  Pair excess;

  Pair Exp() const { return scale + scale * excess; }
  Pair Expm1() const { return (scale - kMath.one) + scale * excess; }
};

// Zero below -708. Above 709 it stays at e^709, so that no infinity arises.
inline ExpParts SplitExp(Pair x) {
  const Pair clamped = Min(Max(x, kMath.least_exponent), kMath.most_exponent);
  const Pair shifted = clamped * kMath.log2_e + kMath.rounder;
  const Pair k = shifted - kMath.rounder;
  const Pair r = (clamped - k * kMath.ln2_high) - k * kMath.ln2_low;
  // The Taylor series to r^13, grouped in pairs to shorten the chain of dependent operations.
  const auto& c = kMath.exp_series;
  const Pair r2 = r * r;
  const Pair r4 = r2 * r2;
  const Pair low = (c[0] + r * c[1]) + r2 * (c[2] + r * c[3]);
  const Pair middle = (c[4] + r * c[5]) + r2 * (c[6] + r * c[7]);
  const Pair high = (c[8] + r * c[9]) + r2 * (c[10] + r * c[11]);
  return {Keep(x >= kMath.least_exponent, FromBits(ToBits(shifted) << 52)),
          r + r2 * (low + r4 * (middle + r4 * high))};
}

inline Pair Exp(Pair x) { return SplitExp(x).Exp(); }

// For positive, finite, normal x only.
inline Pair Log(Pair x) {
  // Write x = 2^k m with m between sqrt(1/2) and sqrt(2).
  const Bits moved = ToBits(x) + (ToBits(kMath.one) - ToBits(kMath.sqrt_half));
  const Pair k = FromBits((moved >> 52) | ToBits(kMath.two_to_52)) - kMath.two_to_52_biased;
  const Pair f = FromBits((moved & kMath.fraction_bits) + ToBits(kMath.sqrt_half)) - kMath.one;
  // log m = 2 atanh(s) = 2s + s * tail, and 2s = f - s f.
  const auto& c = kMath.log_series;
  const Pair s = f / (f + kMath.two);
  const Pair z = s * s;
  const Pair z2 = z * z;
  const Pair z4 = z2 * z2;
  const Pair low = (c[0] + z * c[1]) + z2 * (c[2] + z * c[3]);
  const Pair middle = (c[4] + z * c[5]) + z2 * (c[6] + z * c[7]);
  const Pair tail = z * (low + z4 * (middle + z4 * (c[8] + z * c[9])));
  return k * kMath.ln2_high + (f - (s * (f - tail) - k * kMath.ln2_low));
}

}  // namespace ogive::simd
