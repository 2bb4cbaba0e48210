#include "response/risk_table.h"

#include <algorithm>
#include <cmath>

#include "numeric/rank.h"

namespace ogive {

RiskTable::RiskTable(const Vector& times, const Vector& event, const Vector& weights,
                     const Vector& entry) {
  Ranking ranking = Rank(times);
  time = std::move(ranking.distinct);
  codes = std::move(ranking.codes);
  at_risk = events = censored = staying = Vector(time.size());
  for (size_t row = 0; row < codes.size(); ++row) {
    events[codes[row]] += weights[row] * event[row];
    censored[codes[row]] += weights[row] * (1 - event[row]);
  }
  // Rows are counted as well as weighed, so that rounding cannot hide a risk set that empties.
  Vector arriving(time.size() + 1);
  Codes row_balance(entry.empty() ? 0 : time.size() + 1);
  for (size_t row = 0; row < entry.size(); ++row) {
    const auto first = std::upper_bound(time.begin(), time.end(), entry[row]) - time.begin();
    entered.push_back(static_cast<int32_t>(first));
    arriving[first] += weights[row];
    --row_balance[first];
    ++row_balance[codes[row]];
  }
  double later = 0;
  int32_t rows_staying = 0;
  for (size_t k = time.size(); k-- > 0;) {
    if (!entry.empty()) rows_staying += row_balance[k + 1];
    staying[k] = entry.empty() || rows_staying > 0 ? std::max(later - arriving[k + 1], 0.0) : 0;
    later = at_risk[k] = Surviving(k) + events[k];
  }
}

Vector RiskTable::LogSurvival() const {
  Vector log_survival(time.size());
  double total = 0;
  for (size_t k = 0; k < time.size(); ++k) {
    if (events[k] > 0) total -= std::log1p(events[k] / Surviving(k));
    log_survival[k] = total;
  }
  return log_survival;
}

}  // namespace ogive
