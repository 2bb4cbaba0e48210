#include "layers/serial/kendall.h"

#include <algorithm>
#include <cmath>

#include "numeric/distributions.h"

namespace ogive {
namespace {

constexpr size_t kMostLags = 20;

// Sums over the categories of one margin, of t(t-1) and t(t-1)(t-2) for a count t.
struct Ties {
  explicit Ties(const Vector& counts) {
    for (const double t : counts) {
      pairs += t * (t - 1);
      triples += t * (t - 1) * (t - 2);
    }
  }

  double pairs = 0;
  double triples = 0;
};

struct Tau {
  double estimate;
  // Under independence, given the margins.
  double null_error;
};

Tau TauOf(const Matrix& counts) {
  const size_t size = counts.rows();
  Vector by_row(size);
  Vector by_column(size);
  // Concordant pairs less discordant ones. `by_column` holds the rows above the present one.
  double score = 0;
  for (size_t i = 0; i < size; ++i) {
    double balance = -Sum(by_column);
    for (size_t j = 0; j < size; ++j) {
      score += counts(i, j) * (balance + by_column[j]);
      balance += 2 * by_column[j];
      by_column[j] += counts(i, j);
      by_row[i] += counts(i, j);
    }
  }
  const double n = Sum(by_row);
  const Ties all({n});
  const Ties first(by_row);
  const Ties second(by_column);
  const double untied = (all.pairs - first.pairs) * (all.pairs - second.pairs);
  const double variance =
      untied / (2 * all.pairs) +
      (n > 2 ? (all.triples - first.triples) * (all.triples - second.triples) / (9 * all.triples)
             : 0);
  return {2 * score / std::sqrt(untied), 2 * std::sqrt(variance / untied)};
}

// -1 for a row that may be in several.
int32_t CategoryOf(const Brackets& outcomes, size_t row) {
  const int32_t lowest = outcomes.lower[row] == outcomes.open_below() ? 0 : outcomes.lower[row] + 1;
  return lowest == std::min(outcomes.upper[row], outcomes.open_below()) ? lowest : -1;
}

Matrix CountPairs(const SeriesLayout& panel, const Brackets& outcomes, double lag) {
  Matrix counts(outcomes.thresholds + 1, outcomes.thresholds + 1);
  for (size_t series = 0; series < panel.size(); ++series) {
    size_t earlier = panel.begin(series);
    for (size_t later = earlier; later < panel.end(series); ++later) {
      while (panel.times[later] - panel.times[earlier] > lag) ++earlier;
      if (panel.times[later] - panel.times[earlier] < lag) continue;
      const int32_t from = CategoryOf(outcomes, panel.rows[earlier]);
      const int32_t to = CategoryOf(outcomes, panel.rows[later]);
      if (from >= 0 && to >= 0) counts(from, to) += panel.weights[series];
    }
  }
  return counts;
}

}  // namespace

std::vector<LagTau> KendallByLag(const SeriesLayout& panel, const Brackets& outcomes,
                                 double level) {
  std::vector<LagTau> rows;
  for (const double lag : panel.Lags(kMostLags)) {
    const Matrix counts = CountPairs(panel, outcomes, lag);
    const Tau tau = TauOf(counts);
    rows.push_back(
        {lag, Sum(counts.values()), tau.estimate, CriticalValue(level) * tau.null_error});
  }
  return rows;
}

}  // namespace ogive
