// Optimise for balance.
#include "response/risk_sets.h"

#include <algorithm>

#include "numeric/buckets.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

Codes ByStratumAndTime(const Vector& time, const Codes& strata, size_t stratum_count) {
  Codes by_time = SortedOrder(time);
  if (stratum_count == 1) return by_time;
  Codes keys(by_time.size());
  for (size_t i = 0; i < keys.size(); ++i) keys[i] = strata[by_time[i]];
  Codes order = SortIntoBuckets(keys, stratum_count).items;
  for (int32_t& row : order) row = by_time[row];
  return order;
}

}  // namespace

RiskSets::RiskSets(const SurvivalResponse& response, const Codes& strata, size_t stratum_count,
                   const Vector& row_weights)
    : frame_rows(row_weights.size()) {
  order = ByStratumAndTime(response.time, strata, stratum_count);
  const Codes sorted = order;
  const Vector exit = Sorted(response.time);
  const Vector event = Sorted(response.event);
  order.clear();
  // The first set of the present stratum.
  size_t opening = 0;
  bool enters_late = false;
  const auto keep = [&](int32_t row) {
    if (opening == size()) return;
    if (!response.entry.empty()) {
      const double* times = time.data();
      const size_t first =
          std::upper_bound(times + opening, times + size(), response.entry[row]) - times;
      if (first == size()) return;
      first_set.push_back(static_cast<int32_t>(first));
      enters_late |= first > opening;
    }
    order.push_back(row);
  };
  const auto stratum_at = [&](size_t i) { return stratum_count == 1 ? 0 : strata[sorted[i]]; };

  for (size_t begin = 0, end = 0; begin < sorted.size(); begin = end) {
    const int32_t own = stratum_at(begin);
    if (begin > 0 && own != stratum_at(begin - 1)) opening = size();
    bool has_event = false;
    for (; end < sorted.size() && exit[end] == exit[begin] && stratum_at(end) == own; ++end) {
      has_event |= event[end] != 0;
    }
    if (has_event) {
      time.push_back(exit[begin]);
      stratum.push_back(own);
      first_row.push_back(static_cast<int32_t>(rows()));
      for (size_t i = begin; i < end; ++i) {
        if (event[i] != 0) keep(sorted[i]);
      }
      first_censored.push_back(static_cast<int32_t>(rows()));
    }
    for (size_t i = begin; i < end; ++i) {
      if (event[i] == 0) keep(sorted[i]);
    }
  }
  first_row.push_back(static_cast<int32_t>(rows()));

  weights = Sorted(row_weights);
  events.resize(size());
  for (size_t set = 0; set < size(); ++set) {
    for (int32_t i = first_row[set]; i < first_censored[set]; ++i) events[set] += weights[i];
  }
  if (!enters_late) {
    first_set.clear();
    return;
  }
  Buckets by_entry = SortIntoBuckets(first_set, size());
  entrants = std::move(by_entry.items);
  first_entrant = std::move(by_entry.starts);
}

Vector RiskSets::Sorted(const Vector& values) const {
  Vector sorted(rows());
  for (size_t i = 0; i < sorted.size(); ++i) sorted[i] = values[order[i]];
  return sorted;
}

Codes RiskSets::ConnectedGroups() const {
  Codes groups(frame_rows);
  int32_t group = 0;
  // The earliest set that the rows seen so far reach.
  size_t reach = size();
  for (size_t set = size(); set-- > 0;) {
    for (int32_t i = first_row[set]; i < first_row[set + 1]; ++i) {
      groups[order[i]] = group;
      if (has_entry()) reach = std::min<size_t>(reach, first_set[i]);
    }
    if (has_entry() ? reach == set : OpensStratum(set)) ++group;
  }
  return groups;
}

std::vector<RiskSpan> RiskSets::Spans() const {
  std::vector<RiskSpan> spans(frame_rows);
  for (size_t set = 0; set < size(); ++set) {
    for (int32_t i = first_row[set]; i < first_row[set + 1]; ++i) {
      const bool is_late = has_entry() && !OpensStratum(first_set[i]);
      spans[order[i]] = {i, is_late ? first_set[i] - 1 : -1, static_cast<int32_t>(set),
                         i < first_censored[set]};
    }
  }
  return spans;
}

}  // namespace ogive
