// Optimise for balance.
#include "analysis/checks/smoother.h"

#include <algorithm>
#include <cmath>

#include "numeric/dense_algebra.h"
#include "numeric/quantiles.h"
#include "numeric/rank.h"

namespace ogive {
namespace {

constexpr size_t kMostValues = 7;
constexpr size_t kGrid = 60;

Smoothed MeansByValue(const Ranking& ranking, const std::vector<Vector>& columns,
                      const Observed& seen, double critical) {
  std::vector<Vector> means(columns.size());
  std::vector<Vector> errors(columns.size());
  for (const std::vector<size_t>& rows : PlacesByCode(ranking.codes, ranking.distinct.size())) {
    const Observed part = seen.Part(rows);
    const double total = Sum(part.weights.values);
    const bool are_counts = seen.weights.kind == Weights::Kind::kFrequency;
    const double count = are_counts ? total : static_cast<double>(rows.size());
    for (size_t c = 0; c < columns.size(); ++c) {
      Vector values = Picked(columns[c], rows);
      const double mean = means[c].emplace_back(Dot(values, part.weights.values) / total);
      for (double& value : values) value = (value - mean) / total;
      errors[c].push_back(count > 1 ? part.StdError(values) * std::sqrt(count / (count - 1))
                                    : kNaN);
    }
  }
  Smoothed smoothed{ranking.distinct, true};
  for (size_t c = 0; c < columns.size(); ++c)
    smoothed.bands.push_back(Band::Around(means[c], errors[c], critical));
  return smoothed;
}

// Truncated cubes that cancel beyond the outer knots, after a constant and a line.
void FillBasis(const Vector& knots, double x, double* out) {
  const size_t last = knots.size() - 1;
  const double span = knots[last] - knots[0];
  const auto bend = [&](size_t k) {
    const auto cube = [&](double knot) {
      const double past = std::max(x - knot, 0.0) / span;
      return past * past * past;
    };
    return (cube(knots[k]) - cube(knots[last])) * span / (knots[last] - knots[k]);
  };
  out[0] = 1;
  out[1] = (x - knots[0]) / span;
  for (size_t k = 0; k + 1 < last; ++k) out[k + 2] = bend(k) - bend(last - 1);
}

// Of the spline's coefficients. `pulls` has each row's effect on them for a unit of residual.
Matrix SpreadOf(const Matrix& pulls, const Vector& residuals, const Observed& seen) {
  const size_t width = pulls.columns();
  Matrix spread(width, width);
  Vector influence(residuals.size());
  for (size_t a = 0; a < width; ++a) {
    for (size_t b = a + 1; b-- > 0;) {
      for (size_t i = 0; i < influence.size(); ++i)
        influence[i] = residuals[i] * (pulls(i, a) + pulls(i, b));
      const double of_sum = std::pow(seen.StdError(influence), 2);
      spread(a, b) = spread(b, a) =
          a == b ? of_sum / 4 : (of_sum - spread(a, a) - spread(b, b)) / 2;
    }
  }
  return spread;
}

Band Trace(const Matrix& grid, const Vector& fitted, const Matrix& spread, double critical) {
  Vector curve;
  Vector errors;
  for (size_t g = 0; g < grid.rows(); ++g) {
    const double* at = grid.row(g);
    double variance = 0;
    for (size_t a = 0; a < fitted.size(); ++a)
      variance += at[a] * Dot(spread.row(a), at, fitted.size());
    curve.push_back(Dot(at, fitted.data(), fitted.size()));
    errors.push_back(std::sqrt(std::max(variance, 0.0)));
  }
  return Band::Around(curve, errors, critical);
}

}  // namespace

Smoothed SmoothAgainst(const Vector& x, const std::vector<Vector>& columns, const Observed& seen,
                       bool by_value, double level) {
  const double critical = seen.Critical(level);
  const Ranking ranking = Rank(x);
  if (by_value || ranking.distinct.size() <= kMostValues)
    return MeansByValue(ranking, columns, seen, critical);

  const Vector& weights = seen.weights.values;
  // In steps of half a percent. Where most rows share a value, those of the distinct values.
  Vector quantiles = EvenQuantiles(x, weights, 199);
  if (quantiles[9] == quantiles[99] && quantiles[99] == quantiles[189])
    quantiles = EvenQuantiles(ranking.distinct, Vector(ranking.distinct.size(), 1), 199);
  Vector knots = Picked(quantiles, {9, 54, 99, 144, 189});
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  const size_t width = knots.size();

  Matrix basis(x.size(), width);
  Matrix products(width, width);
  for (size_t i = 0; i < x.size(); ++i) {
    FillBasis(knots, x[i], basis.row(i));
    for (size_t a = 0; a < width; ++a)
      AddScaled(weights[i] * basis(i, a), basis.row(i), products.row(a), width);
  }
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(products));
  if (!factor) return {};
  const Matrix inverse = factor->Inverse();
  Matrix pulls(x.size(), width);
  for (size_t i = 0; i < x.size(); ++i) {
    for (size_t a = 0; a < width; ++a) pulls(i, a) = Dot(inverse.row(a), basis.row(i), width);
  }

  Smoothed smoothed;
  Matrix grid(kGrid, width);
  for (size_t g = 0; g < kGrid; ++g) {
    const double share = static_cast<double>(g) / (kGrid - 1);
    smoothed.at.push_back(quantiles[1] + share * (quantiles[197] - quantiles[1]));
    FillBasis(knots, smoothed.at[g], grid.row(g));
  }
  const bool are_counts = seen.weights.kind == Weights::Kind::kFrequency;
  for (Vector values : columns) {
    Vector fitted(width);
    for (size_t i = 0; i < x.size(); ++i)
      AddScaled(weights[i] * values[i], pulls.row(i), fitted.data(), width);
    // Each is taken from the curve that the other rows would give.
    for (size_t i = 0; i < x.size(); ++i) {
      const double leverage = (are_counts ? std::min(weights[i], 1.0) : weights[i]) *
                              Dot(pulls.row(i), basis.row(i), width);
      values[i] = (values[i] - Dot(basis.row(i), fitted.data(), width)) / (1 - leverage);
    }
    smoothed.bands.push_back(Trace(grid, fitted, SpreadOf(pulls, values, seen), critical));
  }
  return smoothed;
}

Smoothed SmoothByRank(const Vector& x, const std::vector<Vector>& columns, const Observed& seen,
                      double level) {
  const auto [distinct, codes] = Rank(x);
  if (distinct.size() <= kMostValues) return SmoothAgainst(x, columns, seen, true, level);
  Vector ranks(distinct.size());
  for (size_t i = 0; i < x.size(); ++i) ranks[codes[i]] += seen.weights.values[i];
  double passed = 0;
  for (double& rank : ranks) {
    passed += rank;
    rank = passed - rank / 2;
  }
  Smoothed smoothed =
      SmoothAgainst(Picked(ranks, {codes.begin(), codes.end()}), columns, seen, false, level);
  for (double& at : smoothed.at) {
    const double place = PlaceAmong(ranks, at);
    const size_t below = std::min(static_cast<size_t>(std::max(place, 0.0)), ranks.size() - 2);
    at = std::lerp(distinct[below], distinct[below + 1], place - static_cast<double>(below));
  }
  return smoothed;
}

}  // namespace ogive
