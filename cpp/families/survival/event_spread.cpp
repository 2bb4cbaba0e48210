#include "families/survival/event_spread.h"

#include <algorithm>

#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// Events are strays beyond a gap this many times as long as the stretch of events before it.
constexpr double kStrayGap = 2;
// An empty stretch is cut off once it is this share of the events' range.
constexpr double kEmptyShare = 0.25;
// The last piece is split while it is this many times as long as all the others.
constexpr double kLongTail = 3;
constexpr size_t kFewestToSplit = 4;

}  // namespace

EventSpread::EventSpread(const SurvivalResponse& response, const Vector& weights, double last)
    : high_(last) {
  for (const double time : response.time) last_alive_ = std::max(last_alive_, time);
  Vector ends;
  Vector shares;
  for (size_t row = 0; row < weights.size(); ++row) {
    if (response.event[row] == 0) continue;
    const bool exact = response.IsExact(row);
    const bool two_ends = !exact && response.time[row] > 0;
    if (two_ends) ends.push_back(response.time[row]);
    ends.push_back(exact ? response.time[row] : std::min(response.upper[row], last_alive_));
    shares.resize(ends.size(), weights[row] / (two_ends ? 2 : 1));
  }
  Ranking ranking = Rank(ends);
  times_ = std::move(ranking.distinct);
  weights_.resize(times_.size());
  for (size_t i = 0; i < ends.size(); ++i) weights_[ranking.codes[i]] += shares[i];
  const Vector& entry = response.entry;
  if (times_.size() > 1) {
    FindBoundary(entry.empty() ? 0 : *std::min_element(entry.begin(), entry.end()));
  }
}

void EventSpread::FindBoundary(double first_entry) {
  const Vector& t = times_;
  const size_t lower_quartile = (t.size() - 1) / 4;
  const size_t upper_quartile = std::max<size_t>(3 * (t.size() - 1) / 4, 1);
  size_t last = upper_quartile;
  while (last + 1 < t.size() && t[last + 1] - t[last] <= kStrayGap * (t[last] - t[0])) ++last;
  size_t first = lower_quartile;
  while (first > 0 && t[first] - t[first - 1] <= kStrayGap * (t[last] - t[first])) --first;
  // A stray at the start made the stretch look long, and may have hidden one at the end.
  for (size_t k = upper_quartile; k < last; ++k) {
    if (t[k + 1] - t[k] > kStrayGap * (t[k] - t[first])) last = k;
  }

  const double range = t[last] - t[first];
  if (last_alive_ - t[last] > kEmptyShare * range || high_ - t[last] > range) high_ = t[last];
  // The spline starts from nothing, so it needs some room before the first event.
  const double start = t[first] - range / static_cast<double>(last - first);
  if (start <= kEmptyShare * range) return;
  const bool entry_is_near = first_entry > start - kEmptyShare * range && first_entry <= t[first];
  low_ = entry_is_near ? first_entry : start;
}

Vector EventSpread::Knots(size_t count, size_t spare, double low, double high) const {
  const auto after = [&](double time) -> size_t {
    return std::upper_bound(times_.begin(), times_.end(), time) - times_.begin();
  };
  const size_t begin = after(low);
  const size_t end = after(high);
  if (count == 0 || begin == end) return {};
  Vector knots = EvenQuantiles({times_.data() + begin, times_.data() + end},
                               {weights_.data() + begin, weights_.data() + end}, count);
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  std::erase_if(knots, [&](double knot) { return knot >= times_[end - 1]; });
  for (; spare > 0 && !knots.empty(); --spare) {
    const size_t next = after(knots.back());
    const bool is_long = times_[end - 1] - knots.back() > kLongTail * (knots.back() - low);
    if (!is_long || end - next < kFewestToSplit) break;
    knots.push_back(times_[(next + end) / 2]);
  }
  return knots;
}

double EventSpread::LargestShare(const Vector& knots) const {
  Vector pieces(knots.size() + 1);
  for (size_t k = 0; k < times_.size(); ++k) {
    pieces[std::lower_bound(knots.begin(), knots.end(), times_[k]) - knots.begin()] += weights_[k];
  }
  return MaxAbs(pieces) / Sum(pieces);
}

}  // namespace ogive
