// Optimise for speed.
#include "numeric/simd_math.h"

namespace ogive::simd {
namespace {

constexpr Pair Both(double value) { return Pair{value, value}; }

constexpr std::array<Pair, 12> ExpSeries() {
  std::array<Pair, 12> series{};
  double factorial = 1;
  for (int k = 0; k < 12; ++k) series[k] = Both(1 / (factorial *= k + 2));
  return series;
}

constexpr std::array<Pair, 10> LogSeries() {
  std::array<Pair, 10> series{};
  for (int k = 0; k < 10; ++k) series[k] = Both(2.0 / (2 * k + 3));
  return series;
}

constexpr uint64_t kFractionBits = (uint64_t{1} << 52) - 1;

}  // namespace

const MathConstants kMath{
    .one = Both(1),
    .two = Both(2),
    .ln2_high = Both(0x1.62e42fee00000p-1),
    .ln2_low = Both(0x1.a39ef35793c76p-33),
    .log2_e = Both(1.4426950408889634),
    .least_exponent = Both(-708),
    .most_exponent = Both(709),
    .rounder = Both(0x1.8p52 + 1023),
    .exp_series = ExpSeries(),
    .sqrt_half = Both(0x1.6a09e667f3bcdp-1),
    .two_to_52 = Both(0x1p52),
    .two_to_52_biased = Both(0x1p52 + 1023),
    .fraction_bits = Bits{kFractionBits, kFractionBits},
    .log_series = LogSeries(),
};

}  // namespace ogive::simd
