// Two doubles at a time. The compiler's vector extension maps to WebAssembly SIMD, SSE2 and NEON.
#pragma once

#include <cstdint>
#include <cstring>

namespace ogive::simd {

using Pair = double __attribute__((vector_size(16)));
// The result of comparing pairs: all ones or all zeros in each lane.
using Mask = decltype(Pair{} < Pair{});
using Bits = uint64_t __attribute__((vector_size(16)));

inline Pair Splat(double value) { return Pair{value, value}; }

inline Pair Load(const double* source) {
  Pair pair;
  std::memcpy(&pair, source, sizeof pair);
  return pair;
}

inline void Store(double* target, Pair pair) { std::memcpy(target, &pair, sizeof pair); }
inline void AddTo(double* target, Pair pair) { Store(target, Load(target) + pair); }

inline Bits ToBits(Pair pair) { return reinterpret_cast<Bits>(pair); }
inline Bits ToBits(Mask mask) { return reinterpret_cast<Bits>(mask); }
inline Pair FromBits(Bits bits) { return reinterpret_cast<Pair>(bits); }

inline Pair Select(Mask mask, Pair yes, Pair no) { return mask ? yes : no; }
// Zero where the mask is off, even if the lane held NaN.
inline Pair Keep(Mask mask, Pair pair) { return FromBits(ToBits(mask) & ToBits(pair)); }
// A NaN in `a` passes through both.
inline Pair Min(Pair a, Pair b) { return b < a ? b : a; }
inline Pair Max(Pair a, Pair b) { return a < b ? b : a; }
inline Pair Abs(Pair pair) { return FromBits(ToBits(pair) & ~(uint64_t{1} << 63)); }
inline double Total(Pair pair) { return pair[0] + pair[1]; }

}  // namespace ogive::simd
