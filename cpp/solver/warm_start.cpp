#include "solver/warm_start.h"

#include <algorithm>
#include <numeric>

#include "solver/newton.h"

namespace ogive {
namespace {

// The sample is one run of rows in every kThinning, so that it reads whole cache lines.
constexpr size_t kRun = 8;
constexpr size_t kThinning = 16;
// The sample keeps at most this many thresholds.
constexpr size_t kMostKept = 16;
// With fewer sampled rows for each parameter, the sample's maximum is no better a start. Many
// thresholds make each pass dearer, and a rougher start worth having.
constexpr size_t kRowsPerParameter = 1000;
constexpr size_t kRowsPerParameterIfMerged = 100;

template <class Item>
std::vector<Item> Thinned(const std::vector<Item>& values) {
  std::vector<Item> sample;
  sample.reserve(values.size() / kThinning + kRun);
  for (size_t first = 0; first + kRun <= values.size(); first += kRun * kThinning) {
    sample.insert(sample.end(), values.data() + first, values.data() + first + kRun);
  }
  return sample;
}

// The sampled rows' brackets, each widened to the nearest thresholds that are kept.
Brackets Merged(const Brackets& all, const Codes& kept) {
  Brackets merged{kept.size(), Thinned(all.lower), Thinned(all.upper)};
  for (int32_t& lower : merged.lower) {
    const int32_t after = std::upper_bound(kept.begin(), kept.end(), lower) - kept.begin();
    lower = lower == all.open_below() || after == 0 ? merged.open_below() : after - 1;
  }
  for (int32_t& upper : merged.upper) {
    upper = std::lower_bound(kept.begin(), kept.end(), upper) - kept.begin();
    if (upper == merged.open_below()) upper = merged.open_above();
  }
  return merged;
}

// Empty if there is none: a sample can lack a rare category or level.
Vector RoughMaximum(const ThresholdLikelihood& all, const Brackets& brackets,
                    const DesignMatrix& design, const Vector& weights, Vector start) {
  const ThresholdLikelihood sample = all.WithRows(brackets, design, weights);
  start.resize(brackets.thresholds + design.columns.size());
  const Solution solution =
      MaximiseByNewton(sample, start, {.tolerance = 0.05, .max_iterations = 6});
  const bool usable = solution.status == Solution::Status::kConverged &&
                      MaxAbs(Moved(start, -1, solution.parameters)) < 10;
  return usable ? solution.parameters : Vector();
}

// Moves each threshold as its kept neighbours moved from `before` to `after`.
void Stretch(const Codes& kept, const Vector& before, const Vector& after, double* thresholds,
             size_t count) {
  Vector anchors;
  for (const int32_t k : kept) anchors.push_back(thresholds[k]);
  for (size_t k = 0, g = 1; k < count; ++k) {
    if (g + 1 < kept.size() && thresholds[k] > anchors[g]) ++g;
    const double share =
        std::clamp((thresholds[k] - anchors[g - 1]) / (anchors[g] - anchors[g - 1]), 0.0, 1.0);
    thresholds[k] += (1 - share) * (after[g - 1] - before[g - 1]) + share * (after[g] - before[g]);
  }
}

}  // namespace

Vector WarmStart(const ThresholdLikelihood& all) {
  Vector start = all.Start();
  const size_t thresholds = all.brackets().thresholds;
  const size_t slopes = start.size() - thresholds;
  const bool merges = thresholds > kMostKept;
  const size_t count = std::min(thresholds, kMostKept);
  const size_t needed = (merges ? kRowsPerParameterIfMerged : kRowsPerParameter) * (count + slopes);
  if (all.rows() / kThinning < needed || slopes == 0) return start;
  // Strata put several runs of thresholds end to end, which cannot be merged across.
  if (merges && !std::is_sorted(start.data(), start.data() + thresholds)) return start;

  Codes kept(count);
  Vector before(count);
  for (size_t g = 0; g < count; ++g) {
    kept[g] = static_cast<int32_t>(uint64_t{2 * g + 1} * thresholds / (2 * count));
    before[g] = start[kept[g]];
  }
  const Brackets brackets = Merged(all.brackets(), kept);
  const Vector weights = Thinned(all.weights());
  Codes rows(all.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const DesignMatrix design = all.design().Rows(Thinned(rows));
  // The sample's own error cancels between its fits without and with covariates.
  if (merges)
    before = RoughMaximum(all, brackets, {design.rows, {}, design.offset}, weights, before);
  if (before.empty()) return start;
  const Vector after = RoughMaximum(all, brackets, design, weights, before);
  if (after.empty()) return start;

  Vector warm = merges ? start : after;
  if (merges) {
    Stretch(kept, before, after, warm.data(), thresholds);
    std::copy_n(&after[count], slopes, &warm[thresholds]);
  }
  return all.Admits(warm) ? warm : start;
}

}  // namespace ogive
