#include "table/near_ties.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "numeric/rank.h"

namespace ogive {
namespace {

// Relative to a value's size. The widest covers a difference of two dates in decimal years, and the
// narrowest a few units in the last place.
constexpr double kWidest = 2e-10;
constexpr double kNarrowest = 1e-15;
// The most that merged values may span, as a share of the distance to the next value.
constexpr double kIsolation = 1e-5;
// The share of merges that chance may be expected to account for.
constexpr double kChance = 1e-3;
// What a difference that should be zero may come to, both as it is and relative to other values.
constexpr double kResidue = 1e-12;

bool LooksTyped(double x) { return std::nearbyint(x * 1000) / 1000 == x || std::abs(x) > 1e12; }

double RelativeGap(double a, double b) {
  return std::isinf(b - a) ? kInfinity : std::abs(b - a) / std::max(std::abs(a), std::abs(b));
}

// Places in a sorted list, both ends included.
struct Run {
  size_t first;
  size_t last;
};

double DistanceToOthers(std::span<const double> sorted, Run run) {
  const double below = run.first > 0 ? sorted[run.first] - sorted[run.first - 1] : kInfinity;
  const double above =
      run.last + 1 < sorted.size() ? sorted[run.last + 1] - sorted[run.last] : kInfinity;
  return std::min(below, above);
}

bool IsOneValue(const Vector& sorted, Run run, double tolerance) {
  const double span = RelativeGap(sorted[run.first], sorted[run.last]);
  const double distance = DistanceToOthers(sorted, run);
  if (std::isinf(distance)) tolerance = kNarrowest;
  return span <= 2 * tolerance && sorted[run.last] - sorted[run.first] <= kIsolation * distance &&
         std::count_if(&sorted[run.first], &sorted[run.last] + 1, LooksTyped) < 2;
}

std::vector<Run> FindRuns(const Vector& sorted) {
  for (const double tolerance : {kWidest, 2e-12, 2e-14, kNarrowest}) {
    std::vector<Run> runs;
    double widest = 0;
    // Times a span, about how many pairs chance would put that close.
    double crowding = 0;
    bool any_close = false;
    for (size_t first = 0, last = 0; last < sorted.size(); ++last) {
      const double gap =
          last + 1 < sorted.size() ? RelativeGap(sorted[last], sorted[last + 1]) : kInfinity;
      if (gap <= tolerance) continue;
      crowding += 1 / gap;
      any_close |= first < last;
      if (first < last && IsOneValue(sorted, {first, last}, tolerance)) {
        runs.push_back({first, last});
        widest = std::max(widest, RelativeGap(sorted[first], sorted[last]));
      }
      first = last + 1;
    }
    if (!any_close) break;
    if (!runs.empty() && widest * crowding <= kChance * static_cast<double>(runs.size()))
      return runs;
  }
  return {};
}

// What is left of differences that should be zero has no size to be judged by.
std::optional<Run> FindZeros(std::span<const double> sorted) {
  const size_t first = std::lower_bound(sorted.begin(), sorted.end(), -kResidue) - sorted.begin();
  const size_t end = std::upper_bound(sorted.begin(), sorted.end(), kResidue) - sorted.begin();
  if (first == end) return {};
  const double distance = DistanceToOthers(sorted, {first, end - 1});
  const double largest = std::max(-sorted[first], sorted[end - 1]);
  if (std::isinf(distance) || largest > kResidue * distance) return {};
  return Run{first, end - 1};
}

// The number that was probably meant.
double Representative(const Vector& sorted, Run run) {
  const double* end = &sorted[run.last] + 1;
  if (const double* typed = std::find_if(&sorted[run.first], end, LooksTyped); typed != end)
    return *typed;
  const double low = sorted[run.first];
  const double rounded = std::nearbyint(low * 1e6) / 1e6;
  return std::abs(rounded - low) <= 4 * (sorted[run.last] - low) ? rounded : low;
}

// Spares a sort of many continuous values. The sample is of narrow slices of the number line, which
// keep close values together. If it is large and has nothing to merge, the rest has too little to
// tell from chance.
bool MayHaveNearTies(std::initializer_list<Vector*> columns) {
  constexpr size_t kTelling = 2000;
  Vector sample;
  bool all_whole = true;
  for (const Vector* column : columns) {
    for (const double x : *column) {
      all_whole &= !(std::abs(x - std::nearbyint(x)) > 0);
      uint64_t bits = 0;
      std::memcpy(&bits, &x, sizeof bits);
      if ((bits >> 40) % 61 == 0) sample.push_back(x);
    }
  }
  if (all_whole) return false;
  const Vector distinct = Rank(sample).distinct;
  return distinct.size() < kTelling || !FindRuns(distinct).empty();
}

}  // namespace

bool SameButForRounding(double a, double b) {
  if (a == b) return true;
  const double gap = RelativeGap(a, b);
  const bool close = gap <= kNarrowest || (gap <= kWidest && std::abs(a - b) <= 1e-11);
  return close && !(LooksTyped(a) && LooksTyped(b));
}

Vector MergedValues(const Vector& distinct) {
  const std::vector<Run> runs = FindRuns(distinct);
  const std::optional<Run> zeros = FindZeros(distinct);
  const bool merges_zeros = zeros && zeros->first < zeros->last;
  if (runs.empty() && !merges_zeros) return {};
  Vector merged = distinct;
  for (const Run run : runs) {
    std::fill(&merged[run.first], &merged[run.last] + 1, Representative(distinct, run));
  }
  if (merges_zeros) std::fill(&merged[zeros->first], &merged[zeros->last] + 1, 0);
  return merged;
}

bool MergeNearTies(std::initializer_list<Vector*> columns) {
  if (!MayHaveNearTies(columns)) return false;
  Vector all;
  for (const Vector* column : columns) all.insert(all.end(), column->begin(), column->end());
  const Ranking ranking = Rank(all);
  const Vector merged = MergedValues(ranking.distinct);
  if (merged.empty()) return false;
  const int32_t* code = ranking.codes.data();
  for (Vector* column : columns) {
    for (double& x : *column) {
      if (*code >= 0) x = merged[*code];
      ++code;
    }
  }
  return true;
}

std::optional<size_t> FindNear(std::span<const double> sorted, double value) {
  if (sorted.empty()) return {};
  size_t place = std::lower_bound(sorted.begin(), sorted.end(), value) - sorted.begin();
  if (place < sorted.size() && sorted[place] == value) return place;
  if (place == sorted.size() || (place > 0 && value - sorted[place - 1] < sorted[place] - value))
    --place;
  const double nearest = sorted[place];
  if (SameButForRounding(value, nearest)) return place;
  const double distance = DistanceToOthers(sorted, {place, place});
  if (std::isinf(distance) || (LooksTyped(value) && LooksTyped(nearest))) return {};
  const bool both_zero =
      std::max(std::abs(value), std::abs(nearest)) <= kResidue * std::min(distance, 1.0);
  const bool close = RelativeGap(value, nearest) <= 2 * kWidest &&
                     std::abs(value - nearest) <= kIsolation * distance;
  return both_zero || close ? std::optional(place) : std::nullopt;
}

double SnapTo(std::span<const double> sorted, double value) {
  const std::optional<size_t> place = FindNear(sorted, value);
  return place ? sorted[*place] : value;
}

void WarnOfNearTies(const std::string& name, Warnings& warnings) {
  warnings.Add("assumed", Cat("Some values in ", Quote(name), " differ only by rounding error, as ",
                              "0.1 + 0.2 does from 0.3, so they were taken as equal."));
}

}  // namespace ogive
