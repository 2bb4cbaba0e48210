// Optimise for speed.
#include "numeric/rank.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <optional>

namespace ogive {
namespace {

// An integer that sorts as the number does.
uint64_t SortKey(double value) {
  const double without_negative_zero = value + 0.0;
  uint64_t bits = 0;
  std::memcpy(&bits, &without_negative_zero, sizeof bits);
  return bits ^ ((0 - (bits >> 63)) | (uint64_t{1} << 63));
}

struct Keyed {
  uint64_t key;
  int32_t position;
};

// A radix sort from the top. Each pass spreads the range that is present over its buckets, so two
// or three passes usually leave runs short enough for insertion.
void SortKeyed(Keyed* items, Keyed* spare, size_t size) {
  if (size <= 32) {
    for (size_t i = 1; i < size; ++i) {
      const Keyed item = items[i];
      size_t j = i;
      for (; j > 0 && items[j - 1].key > item.key; --j) items[j] = items[j - 1];
      items[j] = item;
    }
    return;
  }
  uint64_t least = items[0].key;
  uint64_t most = least;
  for (size_t i = 1; i < size; ++i) {
    least = std::min(least, items[i].key);
    most = std::max(most, items[i].key);
  }
  if (least == most) return;
  int shift = 0;
  while (((most - least) >> shift) >= std::min<size_t>(size, 4096)) ++shift;
  const auto bucket = [&](const Keyed& item) {
    return static_cast<size_t>((item.key - least) >> shift);
  };
  std::vector<size_t> next(static_cast<size_t>((most - least) >> shift) + 2);
  for (size_t i = 0; i < size; ++i) ++next[bucket(items[i]) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (size_t i = 0; i < size; ++i) spare[next[bucket(items[i])]++] = items[i];
  std::copy_n(spare, size, items);
  size_t begin = 0;
  for (const size_t end : next) {
    if (end - begin > 1) SortKeyed(items + begin, spare + begin, end - begin);
    begin = end;
  }
}

// Leaves out NaN.
std::vector<Keyed> Sorted(const Vector& values) {
  std::vector<Keyed> items;
  items.reserve(values.size());
  for (size_t i = 0; i < values.size(); ++i) {
    if (!std::isnan(values[i])) items.push_back({SortKey(values[i]), static_cast<int32_t>(i)});
  }
  std::vector<Keyed> spare(items.size());
  SortKeyed(items.data(), spare.data(), items.size());
  return items;
}

Ranking RankBySorting(const Vector& values) {
  Ranking ranking{{}, Codes(values.size(), -1)};
  uint64_t previous = 0;  // No number has this key.
  for (const auto& [key, position] : Sorted(values)) {
    if (key != previous) ranking.distinct.push_back(values[position] + 0.0);
    previous = key;
    ranking.codes[position] = static_cast<int32_t>(ranking.distinct.size()) - 1;
  }
  return ranking;
}

// One pass through a small hash table. It gives up on meeting many distinct values.
std::optional<Ranking> RankByHashing(const Vector& values) {
  constexpr int kBits = 13;
  constexpr size_t kSlots = size_t{1} << kBits;
  std::vector<Keyed> slots(kSlots);
  Vector seen;
  Codes codes(values.size(), -1);
  for (size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) continue;
    const uint64_t key = SortKey(values[i]);
    auto slot = static_cast<size_t>(((key ^ (key >> 32)) * 0x9e3779b97f4a7c15) >> (64 - kBits));
    while (slots[slot].key != key && slots[slot].key != 0) slot = (slot + 1) % kSlots;
    if (slots[slot].key == 0) {
      if (seen.size() == kSlots / 2) return {};
      slots[slot] = {key, static_cast<int32_t>(seen.size())};
      seen.push_back(values[i]);
    }
    codes[i] = slots[slot].position;
  }
  Ranking of_seen = RankBySorting(seen);
  for (int32_t& code : codes) code = code < 0 ? code : of_seen.codes[code];
  return Ranking{std::move(of_seen.distinct), std::move(codes)};
}

}  // namespace

Ranking Rank(const Vector& values) {
  // Clearing the hash table would cost more than sorting a short list.
  if (values.size() > 1000) {
    if (std::optional<Ranking> ranking = RankByHashing(values)) return std::move(*ranking);
  }
  return RankBySorting(values);
}

Codes SortedOrder(const Vector& values) {
  Codes order;
  order.reserve(values.size());
  for (const Keyed& item : Sorted(values)) order.push_back(item.position);
  return order;
}

}  // namespace ogive
