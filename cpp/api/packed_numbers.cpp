// Optimise for balance.
#include "api/packed_numbers.h"

#include <array>
#include <cstring>

namespace ogive {
namespace {

// The second half says that more characters follow.
constexpr std::string_view kDigits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
constexpr uint64_t kMore = 32;
constexpr int kFractionBits = 52;

// The number's leading bits, rounded.
uint64_t LeadingBits(double number, int dropped) {
  uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return (bits + (uint64_t{1} << dropped) / 2) >> dropped;
}

}  // namespace

Value PackNumbers(const Vector& numbers, int bits, size_t stride) {
  const int dropped = kFractionBits - bits;
  std::string text;
  for (size_t i = 0; i < numbers.size(); ++i) {
    const uint64_t change = LeadingBits(numbers[i], dropped) -
                            (i < stride ? 0 : LeadingBits(numbers[i - stride], dropped));
    // The sign goes in the lowest bit, so that a small fall is a small number too.
    uint64_t rest = (change << 1) ^ (0 - (change >> 63));
    for (; rest >= kMore; rest /= kMore) text.push_back(kDigits[kMore + rest % kMore]);
    text.push_back(kDigits[rest]);
  }
  Value packed = Value::Record({{"count", numbers.size()}, {"bits", bits}, {"stride", stride}});
  packed.Set("changes", std::move(text));
  return packed;
}

Vector UnpackNumbers(const Value& packed) {
  if (packed.is_array()) return packed.AsNumbers();
  const std::string& text = packed["changes"].AsText();
  const int dropped = kFractionBits - static_cast<int>(packed["bits"].AsIndex(kFractionBits + 1));
  const size_t stride = packed["stride"].AsIndex(SIZE_MAX);
  RequireIntact(stride > 0);
  std::array<uint8_t, 256> digit_of{};
  digit_of.fill(2 * kMore);
  for (size_t digit = 0; digit < kDigits.size(); ++digit) digit_of[kDigits[digit]] = digit;
  Vector numbers;
  uint64_t rest = 0;
  int shift = 0;
  for (const char character : text) {
    const uint64_t digit = digit_of[static_cast<uint8_t>(character)];
    RequireIntact(digit < 2 * kMore && shift < 64);
    rest |= digit % kMore << shift;
    shift += 5;
    if (digit >= kMore) continue;
    const size_t i = numbers.size();
    const uint64_t before = i < stride ? 0 : LeadingBits(numbers[i - stride], dropped);
    const uint64_t bits = (before + ((rest >> 1) ^ (0 - (rest & 1)))) << dropped;
    std::memcpy(&numbers.emplace_back(), &bits, sizeof bits);
    rest = shift = 0;
  }
  RequireIntact(shift == 0 && numbers.size() == packed["count"].AsIndex(SIZE_MAX));
  return numbers;
}

}  // namespace ogive
