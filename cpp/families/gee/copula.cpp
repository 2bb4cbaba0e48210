#include "families/gee/copula.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "numeric/dense_algebra.h"

namespace ogive {
namespace {

// With this many terms the series holds up to about this correlation.
constexpr size_t kHermiteTerms = 300;
constexpr double kStrongest = 0.99;
constexpr double kNegligibleTail = 1e-13;

// For degrees from one.
Vector HermiteCoefficients(const Margin& margin) {
  if (margin.steps.empty()) return {margin.spread};
  Vector coefficients(kHermiteTerms);
  for (const double step : margin.steps) {
    // The normal density times each polynomial in turn.
    double before = 0;
    double current = std::exp(-step * step / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    for (size_t k = 0; k < kHermiteTerms; ++k) {
      const auto degree = static_cast<double>(k);
      const double root = std::sqrt(degree + 1);
      coefficients[k] += current / root;
      before = std::exchange(current, (step * current - std::sqrt(degree) * before) / root);
    }
  }
  return coefficients;
}

double NormalCorrelation(const Vector& a, const Vector& b, double covariance, bool& weakened) {
  if (covariance == 0) return 0;
  if (a.size() == 1 && b.size() == 1) return covariance / (a[0] * b[0]);
  const auto covariance_at = [&](double r) {
    double sum = 0;
    double power = r;
    for (size_t k = 0; k < std::min(a.size(), b.size()) && std::abs(power) > 1e-9; ++k) {
      sum += a[k] * b[k] * power;
      power *= r;
    }
    return sum;
  };
  double r = 0;
  for (int halving = 1; halving <= 24; ++halving) {
    r += std::copysign(std::ldexp(kStrongest, -halving), covariance - covariance_at(r));
  }
  weakened |= std::abs(r) > kStrongest - 1e-6;
  return r;
}

}  // namespace

Margin Margin::OfCategories(const Vector& cumulative) {
  Margin margin;
  double mean = 0;
  double square = 0;
  for (const double below : cumulative) {
    const double share = std::clamp(below, kNegligibleTail, 1 - kNegligibleTail);
    mean += 1 - share;
    square += static_cast<double>(2 * margin.steps.size() + 1) * (1 - share);
    margin.steps.push_back(NormalQuantile(share));
  }
  margin.variance = square - mean * mean;
  return margin;
}

Margin Margin::OfCounts(double mean, double dispersion) {
  const double excess = std::max(dispersion, 1.0) - 1;
  // P(count + 1) / P(count).
  const auto ratio = [&](double count) {
    return (mean + excess * count) / ((1 + excess) * (count + 1));
  };
  double first = std::floor(mean);
  Vector masses{1};
  while (first > 0 && masses.back() > kNegligibleTail) {
    masses.push_back(masses.back() / ratio(--first));
  }
  std::reverse(masses.begin(), masses.end());
  for (double count = std::floor(mean); masses.back() > kNegligibleTail;) {
    masses.push_back(masses.back() * ratio(count++));
  }
  const double total = Sum(masses);
  masses.pop_back();
  double below = 0;
  for (double& mass : masses) mass = below += mass / total;
  Margin margin = OfCategories(masses);
  margin.base = first;
  return margin;
}

double Margin::At(double z) const {
  return base + spread * z +
         static_cast<double>(std::lower_bound(steps.begin(), steps.end(), z) - steps.begin());
}

Vector DrawJointly(const std::vector<Margin>& margins, const Matrix& covariances, Random& random,
                   bool& weakened) {
  const size_t size = margins.size();
  if (size == 1) return {margins[0].At(random.Normal())};
  std::vector<Vector> expansions;
  Matrix correlations(size, size);
  for (size_t i = 0; i < size; ++i) {
    expansions.push_back(HermiteCoefficients(margins[i]));
    correlations(i, i) = 1;
    for (size_t j = 0; j < i; ++j) {
      correlations(i, j) =
          NormalCorrelation(expansions[i], expansions[j], covariances(i, j), weakened);
    }
  }
  std::optional<Cholesky> factor = Cholesky::Of(correlations);
  for (; !factor; factor = Cholesky::Of(correlations)) {
    weakened = true;
    for (size_t i = 0; i < size; ++i) {
      for (size_t j = 0; j < i; ++j) {
        correlations(i, j) = std::isfinite(correlations(i, j)) ? 0.95 * correlations(i, j) : 0;
      }
    }
  }
  Vector normals;
  Vector outcomes;
  for (size_t i = 0; i < size; ++i) {
    normals.push_back(random.Normal());
    double z = 0;
    for (size_t j = 0; j <= i; ++j) z += factor->lower()(i, j) * normals[j];
    outcomes.push_back(margins[i].At(z));
  }
  return outcomes;
}

}  // namespace ogive
