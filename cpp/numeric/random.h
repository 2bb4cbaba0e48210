#pragma once

#include <cstdint>

#include "numeric/checksum.h"
#include "numeric/distributions.h"

namespace ogive {

// A seeded generator (SplitMix64) that gives the same draws on every platform, which the
// distributions of <random> do not.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(Scramble(seed)) {}

  // Strictly between 0 and 1.
  double Uniform() {
    state_ += 0x9e3779b97f4a7c15;
    return (static_cast<double>(static_cast<int64_t>(Scramble(state_) >> 12)) + 0.5) * 0x1p-52;
  }
  double Normal() { return NormalQuantile(Uniform()); }
  // From 0 to count - 1.
  int Below(int count) { return static_cast<int>(Uniform() * count); }

 private:
  uint64_t state_;
};

}  // namespace ogive
