// Optimise for balance.
#include "inference/sandwich.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/sandwich_sums.h"

namespace ogive {
namespace {

// The envelope of J in the band. Fails if it is far from linear in the band's length.
EnvelopeMatrix ShapeOfScores(size_t banded, const UnitScores& scores) {
  std::vector<size_t> first(banded);
  std::iota(first.begin(), first.end(), 0);
  scores([&](double /*count*/, const SparseVector& score) {
    size_t lowest = banded;
    for (const SparseEntry& entry : score) lowest = std::min(lowest, entry.index);
    for (const SparseEntry& entry : score) {
      if (entry.index < banded) first[entry.index] = std::min(first[entry.index], lowest);
    }
  });
  double stored = 0;
  for (size_t k = 0; k < banded; ++k) stored += static_cast<double>(k - first[k]);
  if (stored > static_cast<double>(banded) * kShortBand / 2) {
    Fail(kBadOption, "Variance \"outer-product\" would tie all ", banded, " thresholds or ",
         "baseline steps to each other, which is too large to hold. Use \"sandwich\".");
  }
  return EnvelopeMatrix(first);
}

// Rounding can leave a singular matrix with pivots that are tiny but positive.
bool HasClearPivots(const BorderedFactor& factor, const Vector& diagonal) {
  constexpr double kRounding = 1e-11;
  const size_t banded = factor.band().size();
  const Matrix& lower = factor.schur().lower();
  for (size_t j = 0; j < diagonal.size(); ++j) {
    const double pivot =
        j < banded ? factor.band().pivot(j) : std::pow(lower(j - banded, j - banded), 2);
    if (pivot < kRounding * diagonal[j]) return false;
  }
  return true;
}

}  // namespace

Covariance Sandwich(const Covariance& bread, Scores scores, Units units) {
  if (SandwichSums::CanTakeRows(bread, scores, units)) {
    SandwichSums sums(bread, units);
    sums.AddRows(std::move(scores));
    return sums.Finish();
  }
  const UnitScores by_unit = ScoresByUnit(std::move(scores), units);
  SandwichSums sums(bread, units);
  by_unit([&](double count, const SparseVector& score) { sums.AddUnit(count, score); });
  return sums.Finish();
}

Covariance OuterProduct(size_t banded, size_t dense, const UnitScores& scores) {
  BorderedMatrix total(ShapeOfScores(banded, scores), dense);
  scores([&](double count, const SparseVector& score) { total.AddOuter(count, score); });
  Vector diagonal(total.size());
  for (size_t j = 0; j < diagonal.size(); ++j) diagonal[j] = total(j, j);
  const std::optional<BorderedFactor> factor = BorderedFactor::Of(std::move(total));
  if (!factor || !HasClearPivots(*factor, diagonal)) {
    Fail(kBadOption, "Variance \"outer-product\" does not exist here, because the scores of the ",
         "rows or clusters do not vary in all ", diagonal.size(),
         " parameters. Use \"sandwich\" or \"observed\".");
  }
  return Covariance(*factor);
}

}  // namespace ogive
