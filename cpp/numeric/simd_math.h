// exp and log of two doubles at once, within two units in the last place, without branches.
#pragma once

#include "numeric/simd.h"

namespace ogive::simd {

// ln 2 in two parts. The first has trailing zero bits, so its product with an exponent is exact.
inline constexpr double kLn2High = 0x1.62e42fee00000p-1;
inline constexpr double kLn2Low = 0x1.a39ef35793c76p-33;

// e^x = scale * (1 + excess), which gives both e^x and e^x - 1 without cancellation.
struct ExpParts {
  Pair scale;
  Pair excess;

  Pair Exp() const { return scale + scale * excess; }
  Pair Expm1() const { return (scale - 1.0) + scale * excess; }
};

// Zero below -708. Above 709 it stays at e^709, so that no infinity arises.
inline ExpParts SplitExp(Pair x) {
  const Pair clamped = Min(Max(x, Splat(-708)), Splat(709));
  // Adding 1.5 * 2^52 rounds to a whole k and leaves it, with the exponent's bias, in the low bits.
  constexpr double kRounder = 0x1.8p52 + 1023;
  const Pair shifted = clamped * 1.4426950408889634 + kRounder;
  const Pair k = shifted - kRounder;
  const Pair r = (clamped - k * kLn2High) - k * kLn2Low;
  // The Taylor series to r^13, grouped in pairs to shorten the chain of dependent operations.
  const Pair r2 = r * r;
  const Pair r4 = r2 * r2;
  const Pair low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  const Pair middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  const Pair high =
      (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
  return {Keep(x >= Splat(-708), FromBits(ToBits(shifted) << 52)),
          r + r2 * (low + r4 * (middle + r4 * high))};
}

inline Pair Exp(Pair x) { return SplitExp(x).Exp(); }

// For positive, finite, normal x only.
inline Pair Log(Pair x) {
  // Write x = 2^k m with m between sqrt(1/2) and sqrt(2).
  constexpr uint64_t kSqrtHalf = 0x3fe6a09e667f3bcd;
  constexpr uint64_t kOne = 0x3ff0000000000000;
  constexpr uint64_t kTwoTo52 = 0x4330000000000000;
  const Bits moved = ToBits(x) + (kOne - kSqrtHalf);
  const Pair k = FromBits((moved >> 52) | kTwoTo52) - (0x1p52 + 1023);
  const Pair f = FromBits((moved & ((uint64_t{1} << 52) - 1)) + kSqrtHalf) - 1.0;
  // log m = 2 atanh(s) = 2s + s * tail, and 2s = f - s f.
  const Pair s = f / (f + 2.0);
  const Pair z = s * s;
  const Pair z2 = z * z;
  const Pair z4 = z2 * z2;
  const Pair low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
  const Pair middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
  const Pair tail = z * (low + z4 * (middle + z4 * (2.0 / 19 + z * (2.0 / 21))));
  return k * kLn2High + (f - (s * (f - tail) - k * kLn2Low));
}

}  // namespace ogive::simd
