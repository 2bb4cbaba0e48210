#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace ogive {

using Vector = std::vector<double>;
// Level numbers, one for each row.
using Codes = std::vector<int32_t>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

struct SparseEntry {
  size_t index;
  double value;
};
// In any order. Entries with the same index add up.
using SparseVector = std::vector<SparseEntry>;

double Dot(const double* a, const double* b, size_t size);
inline double Dot(const Vector& a, const Vector& b) { return Dot(a.data(), b.data(), a.size()); }
double Dot(const SparseVector& a, const Vector& b);

// The same vector with each index once, in order.
SparseVector Merged(SparseVector entries);

// target += factor * source
void AddScaled(double factor, const double* source, double* target, size_t size);
// start + factor * step
Vector Moved(Vector start, double factor, const Vector& step);

double Sum(const Vector& values);
// NaN if any value is.
double MaxAbs(const Vector& values);

}  // namespace ogive
