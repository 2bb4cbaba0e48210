// Optimise for speed.
#include "numeric/vector.h"

#include <algorithm>
#include <cmath>

#include "numeric/simd.h"

namespace ogive {

using simd::Load;
using simd::Pair;

double Dot(const double* a, const double* b, size_t size) {
  Pair first{};
  Pair second{};
  size_t i = 0;
  for (; i + 4 <= size; i += 4) {
    first += Load(a + i) * Load(b + i);
    second += Load(a + i + 2) * Load(b + i + 2);
  }
  double total = simd::Total(first + second);
  for (; i < size; ++i) total += a[i] * b[i];
  return total;
}

double Dot(const SparseVector& a, const Vector& b) {
  double total = 0;
  for (const auto& [index, value] : a) total += value * b[index];
  return total;
}

SparseVector Merged(SparseVector entries) {
  std::sort(entries.begin(), entries.end(),
            [](const SparseEntry& a, const SparseEntry& b) { return a.index < b.index; });
  SparseVector merged;
  for (const auto& [index, value] : entries) {
    if (merged.empty() || merged.back().index != index) merged.push_back({index, 0});
    merged.back().value += value;
  }
  return merged;
}

void AddScaled(double factor, const double* source, double* target, size_t size) {
  size_t i = 0;
  for (; i + 2 <= size; i += 2) simd::AddTo(target + i, factor * Load(source + i));
  if (i < size) target[i] += factor * source[i];
}

Vector Moved(Vector start, double factor, const Vector& step) {
  AddScaled(factor, step.data(), start.data(), start.size());
  return start;
}

double Sum(const Vector& values) {
  double total = 0;
  for (const double value : values) total += value;
  return total;
}

double MaxAbs(const Vector& values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isnan(value)) return kNaN;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace ogive
