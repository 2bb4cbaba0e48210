// Optimise for balance.
#include "analysis/imputation/covariate_draw.h"

#include <algorithm>

#include "latent/cluster_integral.h"
#include "numeric/dense_algebra.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

// A column with more levels than this is no regressor: it names units more than it describes them.
constexpr size_t kMostLevels = 100;
// The precision of a weak prior on standardised log odds, which keeps them finite where a level is
// predicted perfectly.
constexpr double kLevelPrior = 1.0 / 25;

void AppendParts(const SourceColumn& column, std::vector<Vector>& parts) {
  if (!column.has_levels()) parts.push_back(column.values);
  for (size_t level = 1; level < column.examples.size() && column.examples.size() <= kMostLevels;
       ++level) {
    for (double& value : parts.emplace_back(column.values))
      value = value == static_cast<double>(level) ? 1 : 0;
  }
}

// In each row, the mean over the other rows of its cluster.
Vector MeanOfOthers(const Vector& values, const Groups& groups) {
  Vector sums(groups.size());
  Vector counts(groups.size());
  for (size_t row = 0; row < values.size(); ++row) {
    sums[groups.codes[row]] += values[row];
    counts[groups.codes[row]] += 1;
  }
  Vector means(values.size(), Sum(sums) / Sum(counts));
  for (size_t row = 0; row < values.size(); ++row) {
    const int32_t group = groups.codes[row];
    if (counts[group] > 1) means[row] = (sums[group] - values[row]) / (counts[group] - 1);
  }
  return means;
}

// An intercept, and then each part that varies, standardised. Gaps, which only a column that is not
// imputed can have, are put at the mean.
Matrix Standardised(std::vector<Vector> parts, const Vector& weights) {
  std::erase_if(parts, [&](Vector& part) {
    Vector seen = weights;
    for (size_t row = 0; row < part.size(); ++row) {
      if (!std::isfinite(part[row])) part[row] = seen[row] = 0;
    }
    const double mean = MomentsOf(part, seen).mean;
    const double spread = std::sqrt(VarianceOf(part, seen));
    for (size_t row = 0; row < part.size(); ++row)
      part[row] = seen[row] == weights[row] ? (part[row] - mean) / spread : 0;
    return !(spread > 1e-12 * std::abs(mean));
  });
  Matrix regressors(weights.size(), parts.size() + 1);
  for (size_t row = 0; row < weights.size(); ++row) {
    regressors(row, 0) = 1;
    for (size_t j = 0; j < parts.size(); ++j) regressors(row, j + 1) = parts[j][row];
  }
  return regressors;
}

Cholesky FactorWithRidge(Matrix information, double ridge) {
  for (size_t j = 0; j < information.rows(); ++j) information(j, j) += ridge;
  std::optional<Cholesky> factor = Cholesky::Of(std::move(information));
  if (!factor) Fail(kBadValue, "The covariates are too large to impute from. Rescale them.");
  return std::move(*factor);
}

// Normal, with the inverse of the factored matrix as its covariance.
Vector DrawError(const Cholesky& precision, Random& random) {
  Vector z(precision.lower().rows());
  for (double& value : z) value = random.Normal();
  Vector right(z.size());
  for (size_t j = 0; j < z.size(); ++j) right[j] = Dot(precision.lower().row(j), z.data(), j + 1);
  return precision.Solve(std::move(right));
}

// Wilson and Hilferty's cube, which is close from a few degrees of freedom.
double DrawChiSquare(double df, Random& random) {
  const double variance = 2 / (9 * df);
  return df * std::pow(std::max(1 - variance + std::sqrt(variance) * random.Normal(), 0.1), 3);
}

}  // namespace

CovariateDraw::CovariateDraw(const std::vector<SourceColumn>& columns, size_t target,
                             Vector weights, const std::vector<Groups>& clusters, Random& random) {
  const SourceColumn& column = columns[target];
  for (size_t row = 0; row < column.counted.size(); ++row) weights[row] *= column.counted[row];
  std::vector<Vector> parts;
  for (const SourceColumn& other : columns) {
    if (&other != &column) AppendParts(other, parts);
  }
  // A covariate may be alike within a cluster, as the outcome is.
  std::vector<Vector> own;
  if (!clusters.empty()) AppendParts(column, own);
  for (const Groups& groups : clusters) {
    for (const Vector& part : own) parts.push_back(MeanOfOthers(part, groups));
  }
  regressors_ = Standardised(std::move(parts), weights);
  if (column.has_levels()) {
    FitLevels(column.values, column.examples.size(), weights, random);
  } else {
    FitNumber(column.values, weights, random);
  }
}

void CovariateDraw::FitNumber(const Vector& values, const Vector& weights, Random& random) {
  const size_t size = regressors_.columns();
  const double mean = MomentsOf(values, weights).mean;
  Matrix products(size, size);
  Vector right(size);
  for (size_t row = 0; row < values.size(); ++row) {
    const double* x = regressors_.row(row);
    AddScaled(weights[row] * (values[row] - mean), x, right.data(), size);
    for (size_t j = 0; j < size; ++j) AddScaled(weights[row] * x[j], x, products.row(j), j + 1);
  }
  const Cholesky precision = FactorWithRidge(std::move(products), 1e-7 * Sum(weights));
  slopes_ = precision.Solve(std::move(right));
  slopes_[0] += mean;
  double squares = 0;
  for (size_t row = 0; row < values.size(); ++row)
    squares +=
        weights[row] * std::pow(values[row] - Dot(regressors_.row(row), slopes_.data(), size), 2);
  const double df = std::max(Sum(weights) - static_cast<double>(size), 1.0);
  spread_ = std::sqrt(squares / DrawChiSquare(df, random));
  slopes_ = Moved(std::move(slopes_), spread_, DrawError(precision, random));
}

void CovariateDraw::FitLevels(const Vector& values, size_t levels, const Vector& weights,
                              Random& random) {
  constexpr int kMostSteps = 40;
  const size_t size = regressors_.columns();
  runs_ = levels - 1;
  slopes_.assign(runs_ * size, 0);
  for (int iteration = 1;; ++iteration) {
    Vector gradient = Moved(Vector(slopes_.size()), -kLevelPrior, slopes_);
    Matrix information(slopes_.size(), slopes_.size());
    for (size_t row = 0; row < values.size(); ++row) {
      const double* x = regressors_.row(row);
      Vector p = LogChances(row);
      Normalise(p);
      for (size_t r = 1; r < levels; ++r) {
        const double seen = values[row] == static_cast<double>(r) ? 1 : 0;
        AddScaled(weights[row] * (seen - p[r]), x, &gradient[(r - 1) * size], size);
        for (size_t s = 1; s <= r; ++s) {
          const double bend = weights[row] * p[r] * ((r == s ? 1 : 0) - p[s]);
          for (size_t j = 0; j < size; ++j)
            AddScaled(bend * x[j], x, &information((r - 1) * size + j, (s - 1) * size), size);
        }
      }
    }
    const Cholesky precision = FactorWithRidge(std::move(information), kLevelPrior);
    const Vector step = precision.Solve(gradient);
    slopes_ = Moved(std::move(slopes_), 1 / std::max(1.0, MaxAbs(step)), step);
    if (Dot(step, gradient) > 0.01 && iteration < kMostSteps) continue;
    slopes_ = Moved(std::move(slopes_), 1, DrawError(precision, random));
    return;
  }
}

double CovariateDraw::DrawNumber(size_t row, Random& random) const {
  return Dot(regressors_.row(row), slopes_.data(), slopes_.size()) + spread_ * random.Normal();
}

Vector CovariateDraw::LogChances(size_t row) const {
  const size_t size = regressors_.columns();
  Vector chances(runs_ + 1);
  for (size_t r = 0; r < runs_; ++r)
    chances[r + 1] = Dot(regressors_.row(row), &slopes_[r * size], size);
  return chances;
}

}  // namespace ogive
