#include "inference/rubin.h"

#include <algorithm>

#include "core/error.h"
#include "inference/wald_test.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

// Barnard and Rubin's: never more than complete data would give. `share` of the variance is due to
// the gaps.
double InSmallSample(double df, double share, double complete_df) {
  const double observed = (complete_df + 1) / (complete_df + 3) * complete_df * (1 - share);
  return 1 / (1 / df + 1 / observed);
}

size_t CountDense(const Estimates& estimates) {
  return estimates.covariance
             ? estimates.parameters.size() - estimates.covariance->regression().rows()
             : 0;
}

// Variables that the covariance hides after its parameters keep their correlations with them.
Covariance WithMeanDense(const Covariance& own, const Matrix& mean) {
  Matrix dense = own.dense();
  Vector stretch(dense.rows(), 1);
  for (size_t j = 0; j < mean.rows(); ++j)
    stretch[j] = dense(j, j) > 0 ? std::sqrt(mean(j, j) / dense(j, j)) : 1;
  const bool hides = dense.rows() > mean.rows();
  for (size_t i = 0; i < dense.rows(); ++i) {
    for (size_t j = 0; j < dense.rows(); ++j)
      dense(i, j) = hides ? dense(i, j) * stretch[i] * stretch[j] : mean(i, j);
  }
  return own.WithDense(own.regression(), std::move(dense));
}

// Orthonormal vectors that nearly span the rows, largest first. A band moves smoothly from copy to
// copy, so a few serve however long it is.
std::vector<Vector> MainDirections(Matrix rows) {
  constexpr size_t kMostDirections = 24;
  std::vector<Vector> directions;
  const size_t width = rows.columns();
  double negligible = 0;
  while (directions.size() < std::min({kMostDirections, rows.rows(), width})) {
    Vector sizes;
    for (size_t k = 0; k < rows.rows(); ++k) sizes.push_back(Dot(rows.row(k), rows.row(k), width));
    const size_t largest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
    if (!(sizes[largest] > negligible)) break;
    negligible = std::max(negligible, 1e-5 * sizes[largest]);
    Vector& direction = directions.emplace_back(width);
    AddScaled(1 / std::sqrt(sizes[largest]), rows.row(largest), direction.data(), width);
    for (size_t k = 0; k < rows.rows(); ++k)
      AddScaled(-Dot(rows.row(k), direction.data(), width), direction.data(), rows.row(k), width);
  }
  return directions;
}

// In the terms of covariance.h, with h standard normal: b gains D h, and the band gains E h. Then
// a = e - M b + (E + M D) h, and the main directions of h become hidden dense variables.
Covariance WithDeviations(const Covariance& within, const std::vector<Vector>& deviations) {
  const Matrix& old_regression = within.regression();
  const size_t banded = old_regression.rows();
  const size_t width = within.dense().rows();
  const size_t copies = deviations.size();
  Matrix of_dense(width, copies);
  Matrix of_band(banded, copies);
  for (size_t m = 0; m < copies; ++m) {
    const Vector& deviation = deviations[m];
    const size_t shown = deviation.size() - banded;
    for (size_t j = 0; j < shown; ++j) of_dense(j, m) = deviation[banded + j];
    for (size_t k = 0; k < banded; ++k)
      of_band(k, m) = deviation[k] + Dot(old_regression.row(k), deviation.data() + banded, shown);
  }
  const std::vector<Vector> directions = MainDirections(of_band);
  Matrix regression(banded, width + directions.size());
  Matrix dense(regression.columns(), regression.columns());
  for (size_t k = 0; k < banded; ++k) std::copy_n(old_regression.row(k), width, regression.row(k));
  for (size_t i = 0; i < width; ++i) {
    for (size_t j = 0; j < width; ++j)
      dense(i, j) = within.dense()(i, j) + Dot(of_dense.row(i), of_dense.row(j), copies);
  }
  for (size_t h = width; h < dense.rows(); ++h) {
    const double* direction = directions[h - width].data();
    dense(h, h) = 1;
    for (size_t j = 0; j < width; ++j)
      dense(h, j) = dense(j, h) = Dot(of_dense.row(j), direction, copies);
    for (size_t k = 0; k < banded; ++k) regression(k, h) = -Dot(of_band.row(k), direction, copies);
  }
  return within.WithDense(std::move(regression), std::move(dense));
}

}  // namespace

PooledQuantity PooledQuantity::Of(const Vector& estimates, const Vector& errors,
                                  double complete_df) {
  const auto copies = static_cast<double>(estimates.size());
  const double mean = Sum(estimates) / copies;
  double between = 0;
  for (const double estimate : estimates) between += (estimate - mean) * (estimate - mean);
  between *= (1 + 1 / copies) / (copies - 1);
  const double total = Dot(errors, errors) / copies + between;
  const double share = between == 0 ? 0 : between / total;
  const double df = InSmallSample((copies - 1) / (share * share), share, complete_df);
  return {mean, std::sqrt(total), df, share + 2 * (1 - share) / (df + 3)};
}

double PooledQuantity::Margin(double level) const {
  return df > 0 ? CriticalValue(level, df) * std_error : kNaN;
}

double PooledQuantity::PValue() const {
  return df > 0 ? TwoSidedPValue(estimate / std_error, df) : kNaN;
}

Vector PooledParameters::Pack(const Estimates& copy) {
  Vector packed = copy.parameters;
  const size_t dense = CountDense(copy);
  for (size_t j = 0; j < dense; ++j) {
    const double* row = copy.covariance->dense().row(j);
    packed.insert(packed.end(), row, row + dense);
  }
  return packed;
}

PooledParameters::PooledParameters(const Estimates& like, const std::vector<Vector>& packed)
    : within_{Vector(like.parameters.size())} {
  const size_t size = like.parameters.size();
  const auto copies = static_cast<double>(packed.size());
  Matrix dense(CountDense(like), CountDense(like));
  bool has_covariance = like.covariance.has_value();
  for (const Vector& copy : packed) {
    if (copy.size() < size) Fail(kInternal, "The imputed copies have different parameters.");
    AddScaled(1 / copies, copy.data(), within_.parameters.data(), size);
    has_covariance &= copy.size() == size + dense.values().size();
    if (has_covariance)
      AddScaled(1 / copies, copy.data() + size, dense.values().data(), dense.values().size());
  }
  if (has_covariance) within_.covariance = WithMeanDense(*like.covariance, dense);
  const double factor = std::sqrt((1 + 1 / copies) / (copies - 1));
  for (const Vector& copy : packed) {
    Vector& deviation = deviations_.emplace_back(size);
    for (size_t j = 0; j < size; ++j) deviation[j] = factor * (copy[j] - within_.parameters[j]);
  }
}

Estimates PooledParameters::Total() const {
  if (!within_.covariance) return within_;
  return {within_.parameters, WithDeviations(*within_.covariance, deviations_)};
}

ChiSquareTest PooledParameters::Test(const std::vector<Dual>& quantities,
                                     double complete_df) const {
  const auto k = static_cast<double>(quantities.size());
  // The mean relative increase in variance.
  double r = 0;
  std::vector<Dual> moves = quantities;
  for (const Vector& deviation : deviations_) {
    for (Dual& move : moves) move.value = Dot(move.gradient, deviation);
    r += WaldStatistic(moves, within_) / k;
  }
  ChiSquareTest test{WaldStatistic(quantities, within_) / (1 + r), k};
  if (std::isnan(test.statistic)) return test;
  const double t = k * (static_cast<double>(deviations_.size()) - 1);
  // For one quantity, the second form is that of its own interval.
  const double df = t > 4 && k > 1 ? 4 + (t - 4) * std::pow(1 + (1 - 2 / t) / r, 2)
                                   : t * (1 + 1 / k) * std::pow(1 + 1 / r, 2) / 2;
  test.denominator_df = InSmallSample(df, r / (1 + r), complete_df);
  test.p_value = FPValue(test.statistic / k, k, *test.denominator_df);
  return test;
}

}  // namespace ogive
