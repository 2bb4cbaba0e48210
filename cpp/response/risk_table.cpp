#include "response/risk_table.h"

#include <cmath>

#include "numeric/rank.h"

namespace ogive {

RiskTable::RiskTable(const Vector& times, const Vector& event, const Vector& weights) {
  Ranking ranking = Rank(times);
  time = std::move(ranking.distinct);
  codes = std::move(ranking.codes);
  at_risk = events = censored = Vector(time.size());
  for (size_t row = 0; row < codes.size(); ++row) {
    events[codes[row]] += weights[row] * event[row];
    censored[codes[row]] += weights[row] * (1 - event[row]);
  }
  for (size_t k = time.size(); k-- > 0;) at_risk[k] = Surviving(k) + events[k];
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
