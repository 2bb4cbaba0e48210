#include "design/binned_groups.h"

#include <algorithm>

#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr size_t kMostCells = 1000000;

// To four significant digits, for a label.
double Rounded(double value) {
  if (value == 0) return 0;
  const double digits = 3 - std::floor(std::log10(std::abs(value)));
  const double factor = std::pow(10, std::abs(digits));
  return digits > 0 ? std::round(value * factor) / factor : std::round(value);
}

}  // namespace

Factor Bin(const Vector& values, const Vector& weights, size_t bins) {
  const Vector cuts = EvenQuantiles(values, weights, bins - 1);
  Vector places;
  for (const double value : values) {
    places.push_back(
        static_cast<double>(std::lower_bound(cuts.begin(), cuts.end(), value) - cuts.begin()));
  }
  Ranking ranking = Rank(places);
  Vector least(ranking.distinct.size(), kInfinity);
  Vector most(least.size(), -kInfinity);
  for (size_t row = 0; row < values.size(); ++row) {
    least[ranking.codes[row]] = std::min(least[ranking.codes[row]], values[row]);
    most[ranking.codes[row]] = std::max(most[ranking.codes[row]], values[row]);
  }
  Strings labels;
  for (size_t k = 0; k < least.size(); ++k) {
    labels.push_back(
        Cat(Rounded(least[k]), least[k] == most[k] ? "" : Cat(" to ", Rounded(most[k]))));
  }
  return {Levels(std::move(labels)), std::move(ranking.codes)};
}

Groups ReadBinnedGroups(const std::vector<Expression>& columns, size_t bins, Frame& frame,
                        std::vector<GroupSummary>& descriptions) {
  const Vector& weights = frame.weights();
  Groups groups = Groups::Whole(frame.rows());
  std::vector<Vector> numbers(columns.size());
  for (size_t j = 0; j < columns.size(); ++j) {
    const Column column = frame.Take(columns[j]);
    frame.RejectRows(RowsWhere(column.size(), [&](size_t row) { return column.is_missing(row); }),
                     column.name, "is missing", "Group by columns that every row used has.");
    Factor factor = frame.Categorise(columns[j], column);
    if (!frame.IsCategorical(columns[j])) {
      numbers[j] = frame.TakeNumbers(columns[j], "a predictor");
      if (factor.levels.size() > bins) factor = Bin(numbers[j], weights, bins);
    }
    groups.Split(Label(columns[j]), std::move(factor));
  }

  const Vector counts = CrossTabulate(groups, Codes(frame.rows()), 1, weights).values();
  Matrix means(groups.size(), columns.size());
  for (size_t j = 0; j < columns.size(); ++j) {
    for (size_t row = 0; row < numbers[j].size(); ++row) {
      means(groups.codes[row], j) += weights[row] * numbers[j][row];
    }
  }
  for (size_t g = 0; g < groups.size(); ++g) {
    GroupSummary& summary = descriptions.emplace_back(GroupSummary{groups.Label(g), {}, counts[g]});
    for (size_t j = 0; j < columns.size(); ++j) {
      summary.at.push_back({groups.names[j], {}, means(g, j) / counts[g]});
      if (numbers[j].empty())
        summary.at.back().level = groups.levels[j].Label(groups.members[g][j]);
    }
  }
  return groups;
}

Matrix CrossTabulate(const Groups& groups, const Codes& categories, size_t count,
                     const Vector& weights) {
  if (groups.size() > kMostCells / count) {
    Fail(kTooLarge, groups.size(), " groups by ", count, " categories is more than ", kMostCells,
         " cells. Group by fewer columns.");
  }
  Matrix counts(groups.size(), count);
  for (size_t row = 0; row < weights.size(); ++row) {
    counts(groups.codes[row], categories[row]) += weights[row];
  }
  return counts;
}

}  // namespace ogive
