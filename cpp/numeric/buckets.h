#pragma once

#include <numeric>

#include "numeric/vector.h"

namespace ogive {

struct Buckets {
  // Places in the list of keys, in order of key, with ties as they came.
  Codes items;
  // Those with key k run from `starts[k]` to `starts[k + 1]`.
  Codes starts;
};

// A counting sort of keys that lie below `count`.
inline Buckets SortIntoBuckets(const Codes& keys, size_t count) {
  Buckets buckets{Codes(keys.size()), Codes(count + 1)};
  for (const int32_t key : keys) ++buckets.starts[key + 1];
  std::partial_sum(buckets.starts.begin(), buckets.starts.end(), buckets.starts.begin());
  Codes next = buckets.starts;
  for (size_t i = 0; i < keys.size(); ++i) buckets.items[next[keys[i]]++] = static_cast<int32_t>(i);
  return buckets;
}

}  // namespace ogive
