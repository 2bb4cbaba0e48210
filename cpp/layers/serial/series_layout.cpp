#include "layers/serial/series_layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "design/groups.h"
#include "numeric/buckets.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

// Past this, differences of times are not exact.
constexpr double kLargestTime = 1e15;

Vector ReadTimes(const std::string& name, Frame& frame) {
  Vector times = frame.TakeNumbers(Expression::ColumnNamed(name), "the option \"time\"");
  const auto is_not_whole = [&](size_t row) {
    return times[row] != std::floor(times[row]) || std::abs(times[row]) > kLargestTime;
  };
  frame.RejectRows(RowsWhere(times.size(), is_not_whole), name, "is not a whole number",
                   "An autoregression moves in equal steps, so count time in steps: 1, 2, 3, and "
                   "so on, leaving out any that were not observed.");
  return times;
}

void RejectRepeatedTimes(const SeriesLayout& panel, const SeriesColumns& columns,
                         const Groups& groups, Frame& frame) {
  for (size_t series = 0; series < panel.size(); ++series) {
    for (size_t i = panel.begin(series) + 1; i < panel.end(series); ++i) {
      if (panel.Gap(i) > 0) continue;
      const std::vector<size_t> rows(&panel.rows[i - 1], &panel.rows[i] + 1);
      Fail(kBadValue, Quote(columns.time), " is ", panel.times[i], " twice",
           columns.cluster ? Cat(" for ", groups.Label(series)) : "", ", in ", frame.NameRows(rows),
           ". A series has one row at each time. ",
           columns.cluster ? "Remove the repeat, or correct its time."
                           : "If there are several series, name their column in \"cluster\".");
    }
  }
}

void RejectUnequalWeights(const SeriesLayout& panel, Frame& frame) {
  for (size_t series = 0; series < panel.size(); ++series) {
    for (size_t i = panel.begin(series) + 1; i < panel.end(series); ++i) {
      if (frame.weights()[panel.rows[i]] == panel.weights[series]) continue;
      const std::vector<size_t> rows(&panel.rows[i - 1], &panel.rows[i] + 1);
      Fail(kBadValue, "The weights differ between ", frame.NameRows(rows), ", which are in one ",
           "series. With \"serial\" a weight counts identical series, so each series needs the ",
           "same weight in all its rows.");
    }
  }
}

void MeasureGaps(const SeriesColumns& columns, SeriesLayout& panel) {
  Vector gaps;
  int64_t divisor = 0;
  for (size_t series = 0; series < panel.size(); ++series) {
    for (size_t i = panel.begin(series) + 1; i < panel.end(series); ++i) {
      gaps.push_back(panel.Gap(i));
      divisor = std::gcd(divisor, static_cast<int64_t>(gaps.back()));
    }
  }
  if (gaps.empty()) {
    Fail(kNoVariation, "Every series has one row, so there is no serial correlation to estimate. ",
         "Option \"cluster\" must name a column whose values repeat, and ", Quote(columns.time),
         " must order the rows of each.");
  }
  std::sort(gaps.begin(), gaps.end());
  panel.typical_gap = gaps[(gaps.size() - 1) / 2];
  panel.common_gap = static_cast<double>(divisor);
}

}  // namespace

SeriesLayout SeriesLayout::Read(const SeriesColumns& columns, Frame& frame) {
  std::vector<Expression> grouping;
  if (columns.cluster) grouping.push_back(Expression::ColumnNamed(*columns.cluster));
  const Groups groups = ReadGroups(grouping, frame);
  const Vector times = ReadTimes(columns.time, frame);

  const Ranking ranking = Rank(times);
  const Codes by_time = SortIntoBuckets(ranking.codes, ranking.distinct.size()).items;
  Buckets by_series = SortIntoBuckets(Recode(by_time, groups.codes), groups.size());
  SeriesLayout panel{.rows = Recode(by_series.items, by_time),
                     .starts = std::move(by_series.starts)};
  for (const int32_t row : panel.rows) panel.times.push_back(times[row]);
  for (size_t series = 0; series < groups.size(); ++series) {
    panel.weights.push_back(frame.weights()[panel.rows[panel.begin(series)]]);
  }
  RejectRepeatedTimes(panel, columns, groups, frame);
  RejectUnequalWeights(panel, frame);
  MeasureGaps(columns, panel);
  return panel;
}

Vector SeriesLayout::Lags(size_t most) const {
  Vector lags;
  for (size_t series = 0; series < size(); ++series) {
    for (size_t i = begin(series); i < end(series); ++i) {
      for (size_t j = i + 1; j < std::min(end(series), i + 1 + most); ++j) {
        const double lag = times[j] - times[i];
        const auto place = std::lower_bound(lags.begin(), lags.end(), lag);
        if (place == lags.end() || *place != lag) lags.insert(place, lag);
        if (lags.size() > most) lags.pop_back();
      }
    }
  }
  return lags;
}

}  // namespace ogive
