// Optimise for balance.
#include "inference/sandwich.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/band_spread.h"

namespace ogive {
namespace {

Matrix Times(const Matrix& left, const Matrix& right) {
  Matrix product(left.rows(), right.columns());
  for (size_t i = 0; i < left.rows(); ++i) {
    for (size_t j = 0; j < left.columns(); ++j) {
      AddScaled(left(i, j), right.row(j), product.row(i), right.columns());
    }
  }
  return product;
}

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

// In the terms of covariance.h, a unit with scores (s, t) moves e by A⁻¹ s, and b by Cov(b) times
// its net score t - M's.
Covariance Sandwich(const Covariance& bread, const UnitScores& scores, const Units& units) {
  const Matrix& regression = bread.regression();
  const size_t banded = regression.rows();
  const size_t width = regression.columns();
  const auto band = BandSpread::For(bread.precision(), static_cast<double>(units.distinct));
  Matrix cross(banded, width);
  Matrix middle(width, width);
  SparseVector on_band;
  Vector net;
  scores([&](double count, const SparseVector& score) {
    count *= units.correction;
    on_band.clear();
    net.assign(width, 0);
    for (const SparseEntry& entry : score) {
      if (entry.index >= banded) {
        net[entry.index - banded] += entry.value;
      } else {
        on_band.push_back(entry);
        AddScaled(-entry.value, regression.row(entry.index), net.data(), width);
      }
    }
    std::sort(on_band.begin(), on_band.end(),
              [](const SparseEntry& a, const SparseEntry& b) { return a.index < b.index; });
    band->Add(count, on_band);
    for (const auto& [k, value] : on_band)
      AddScaled(count * value, net.data(), cross.row(k), width);
    for (size_t j = 0; j < width; ++j) AddScaled(count * net[j], net.data(), middle.row(j), width);
  });

  bread.precision().Forward(cross.row(0), width);
  bread.precision().Backward(cross.row(0), width);
  EnvelopeMatrix spread = band->Finish();
  if (banded > 0 && std::isnan(spread(0, 0))) {
    units.warnings->Add(
        "no-interval",
        Cat("With ", banded, " overlapping thresholds or baseline steps, their sandwich errors ",
            "would take too long, so they and predictions have no intervals. The slopes' errors ",
            "are not affected. Round the response to get them."));
  }
  return {std::move(spread), Times(cross, bread.dense()), regression,
          Times(bread.dense(), Times(middle, bread.dense()))};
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
