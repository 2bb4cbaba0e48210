// Optimise for balance.
#include "families/survival/steps.h"

#include <algorithm>
#include <numeric>

#include "numeric/rank.h"

namespace ogive {
namespace {

// Every time in the data, ranked by stratum and then by size.
struct Places {
  Vector time;
  Codes stratum;
  // The place of each row's time, then of each upper end and each entry, where there are any.
  Codes codes;
  size_t first_upper = 0;
  size_t first_entry = 0;
};

Places RankTimes(const SurvivalResponse& response, const Codes& strata, size_t stratum_count) {
  const size_t rows = response.time.size();
  Places places{.first_upper = response.upper.empty() ? 0 : rows,
                .first_entry = rows + response.upper.size()};
  Vector all;
  if (!response.upper.empty() || !response.entry.empty()) {
    for (const Vector* part : {&response.time, &response.upper, &response.entry}) {
      for (const double time : *part) all.push_back(std::isinf(time) ? -1 : time);
    }
  }
  Ranking ranking = Rank(all.empty() ? response.time : all);
  if (stratum_count == 1) {
    places.stratum.resize(ranking.distinct.size());
    places.time = std::move(ranking.distinct);
    places.codes = std::move(ranking.codes);
    return places;
  }
  const auto width = static_cast<int64_t>(ranking.distinct.size());
  all.resize(ranking.codes.size());
  for (size_t i = 0; i < all.size(); ++i) {
    all[i] = static_cast<double>(strata[i % rows] * width + ranking.codes[i]);
  }
  Ranking pairs = Rank(all);
  for (const double pair : pairs.distinct) {
    places.stratum.push_back(static_cast<int32_t>(static_cast<int64_t>(pair) / width));
    places.time.push_back(ranking.distinct[static_cast<int64_t>(pair) % width]);
  }
  places.codes = std::move(pairs.codes);
  return places;
}

// What ends or starts at each place.
enum Mark : uint8_t { kExact = 1, kLowerEnd = 2, kUpperEnd = 4 };

std::vector<uint8_t> MarkPlaces(const SurvivalResponse& response, const Places& places) {
  std::vector<uint8_t> marks(places.time.size());
  const size_t rows = response.time.size();
  if (response.upper.empty()) {
    for (size_t row = 0; row < rows; ++row) {
      marks[places.codes[row]] |= response.event[row] != 0 ? kExact : 0;
    }
    return marks;
  }
  Codes open_intervals(marks.size() + 1);
  for (size_t row = 0; row < rows; ++row) {
    const int32_t lower = places.codes[row];
    const int32_t upper = places.codes[places.first_upper + row];
    const bool exact = response.IsExact(row);
    marks[lower] |= exact ? kExact : kLowerEnd;
    if (exact || response.event[row] == 0) continue;
    marks[upper] |= kUpperEnd;
    ++open_intervals[lower + 1];
    --open_intervals[upper + 1];
  }
  std::partial_sum(open_intervals.begin(), open_intervals.end(), open_intervals.begin());
  for (size_t row = 0; row < response.entry.size(); ++row) {
    const int32_t entry = places.codes[places.first_entry + row];
    if (open_intervals[entry] > 0) marks[entry] |= kUpperEnd;
  }
  return marks;
}

// Adds the steps, and returns how many lie at or before each place.
Codes AddSteps(const Places& places, const std::vector<uint8_t>& marks, Steps& steps) {
  Codes reached(marks.size());
  double lower_end = kNaN;
  for (size_t place = 0; place < marks.size(); ++place) {
    if (place > 0 && places.stratum[place] != places.stratum[place - 1]) lower_end = kNaN;
    const bool exact = (marks[place] & kExact) != 0;
    if (exact || ((marks[place] & kUpperEnd) != 0 && !std::isnan(lower_end))) {
      steps.stratum.push_back(places.stratum[place]);
      steps.time.push_back(places.time[place]);
      steps.from.push_back(exact ? places.time[place] : std::max(lower_end, 0.0));
      lower_end = kNaN;
    }
    if ((marks[place] & kLowerEnd) != 0) lower_end = places.time[place];
    reached[place] = static_cast<int32_t>(steps.size());
  }
  return reached;
}

// Finds the needed and certain steps, and returns few steps among which every row's event can lie.
std::vector<bool> Classify(Steps& steps) {
  Codes outliving(steps.size() + 1);
  // Among the intervals that end with a step, the latest first step.
  Codes latest_start(steps.size() + 1, -1);
  for (size_t row = 0; row < steps.survived.size(); ++row) {
    const int32_t survived = steps.survived[row];
    const int32_t failed = steps.failed[row];
    ++outliving[steps.entered[row]];
    --outliving[survived];
    latest_start[failed] = std::max(latest_start[failed], survived < failed ? survived : -1);
  }
  std::partial_sum(outliving.begin(), outliving.end(), outliving.begin());
  std::vector<bool> used(steps.size());
  int32_t last_used = -1;
  for (int32_t k = 0; k < static_cast<int32_t>(steps.size()); ++k) {
    steps.needed.push_back(latest_start[k + 1] == k);
    steps.certain.push_back(outliving[k] == 0);
    used[k] = latest_start[k + 1] > last_used || steps.certain[k] || steps.StartsStratum(k) ||
              steps.certain[k - 1];
    if (used[k]) last_used = k;
  }
  return used;
}

// Spreads each event evenly over the used steps at which it can lie.
void CountRisks(const std::vector<bool>& used, const Vector& weights, Steps& steps) {
  const size_t size = steps.size();
  Codes used_before(size + 1);
  for (size_t k = 0; k < size; ++k) used_before[k + 1] = used_before[k] + (used[k] ? 1 : 0);
  Vector alone(size + 1);
  Vector spread(size + 1);
  // Those censored, less those who enter, between each step and the one before.
  Vector leaving(size + 1);
  for (size_t row = 0; row < weights.size(); ++row) {
    const int32_t survived = steps.survived[row];
    const int32_t failed = steps.failed[row];
    leaving[steps.entered[row]] -= weights[row];
    if (failed - survived <= 1) {
      (failed == survived ? leaving : alone)[survived] += weights[row];
      continue;
    }
    const double share = weights[row] / (used_before[failed] - used_before[survived]);
    spread[survived] += share;
    spread[failed] -= share;
  }
  std::partial_sum(spread.begin(), spread.end(), spread.begin());
  steps.events = steps.surviving = Vector(size);
  double at_risk = 0;
  for (size_t k = size; k-- > 0;) {
    steps.events[k] = alone[k] + (used[k] ? std::max(spread[k], 0.0) : 0);
    const double rounding = 1e-15 * (at_risk + steps.events[k]);
    steps.surviving[k] = steps.certain[k] ? 0 : std::max(at_risk + leaving[k + 1], rounding);
    at_risk = steps.surviving[k] + steps.events[k];
  }
}

}  // namespace

Steps::Steps(const SurvivalResponse& response, const Vector& weights, const Codes& strata,
             size_t stratum_count)
    : entered(weights.size()), survived(weights.size()), failed(weights.size()) {
  const Places places = RankTimes(response, strata, stratum_count);
  const Codes reached = AddSteps(places, MarkPlaces(response, places), *this);
  Codes before_stratum(stratum_count + 1);
  for (const int32_t owner : stratum) ++before_stratum[owner + 1];
  std::partial_sum(before_stratum.begin(), before_stratum.end(), before_stratum.begin());
  for (size_t row = 0; row < weights.size(); ++row) {
    entered[row] = response.entry.empty() ? before_stratum[strata[row]]
                                          : reached[places.codes[places.first_entry + row]];
    survived[row] = reached[places.codes[row]] - (response.IsExact(row) ? 1 : 0);
    failed[row] = reached[places.codes[response.event[row] != 0 ? places.first_upper + row : row]];
  }
  CountRisks(Classify(*this), weights, *this);
}

Codes Steps::Cohorts() const {
  // How many rows are at risk both at a step and at the one before.
  Codes bridging(size() + 2);
  for (size_t row = 0; row < entered.size(); ++row) {
    if (entered[row] == failed[row]) continue;
    ++bridging[entered[row] + 1];
    --bridging[failed[row]];
  }
  std::partial_sum(bridging.begin(), bridging.end(), bridging.begin());
  Codes cohort(size() + 1);
  for (size_t k = 1; k <= size(); ++k) cohort[k] = cohort[k - 1] + (bridging[k] == 0 ? 1 : 0);
  return Recode(entered, cohort);
}

}  // namespace ogive
