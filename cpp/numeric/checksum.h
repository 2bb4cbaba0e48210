#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace ogive {

// Spreads each input bit over the whole word (the SplitMix64 finaliser).
inline uint64_t Scramble(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

inline uint64_t HashNumber(double value, uint64_t seed = 1) {
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return Scramble(bits + Scramble(seed));
}

inline uint64_t HashText(std::string_view text) {
  uint64_t hash = 1;
  for (const char letter : text) hash = Scramble(hash + static_cast<unsigned char>(letter));
  return hash;
}

// Identifies a weighted set of outcomes. Integer sums make it the same in any row order, and the
// same for a row of weight 3 as for three rows.
class Checksum {
 public:
  void Add(uint64_t outcome_hash, double weight) {
    const double units = weight * 1024;
    sum_ += outcome_hash * (units < 0x1p62 ? static_cast<int64_t>(units) : HashNumber(weight));
  }
  std::string Text() const { return std::to_string(sum_); }

 private:
  uint64_t sum_ = 0;
};

}  // namespace ogive
