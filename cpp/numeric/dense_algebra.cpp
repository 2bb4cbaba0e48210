// Optimise for speed.
#include "numeric/dense_algebra.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace ogive {
namespace {

// Eigen stores by columns, so through these views every matrix appears transposed: the lower
// factor L is seen as the upper factor L'.
Eigen::Map<Eigen::MatrixXd> Transposed(Matrix& matrix) {
  return {matrix.row(0), static_cast<Eigen::Index>(matrix.columns()),
          static_cast<Eigen::Index>(matrix.rows())};
}

Eigen::Map<const Eigen::MatrixXd> Transposed(const Matrix& matrix) {
  return {matrix.row(0), static_cast<Eigen::Index>(matrix.columns()),
          static_cast<Eigen::Index>(matrix.rows())};
}

}  // namespace

std::optional<Cholesky> Cholesky::Of(Matrix symmetric) {
  const Eigen::LLT<Eigen::MatrixXd, Eigen::Upper> factor(Transposed(symmetric));
  if (factor.info() != Eigen::Success) return {};
  Transposed(symmetric) = factor.matrixU();
  if (!Transposed(symmetric).allFinite()) return {};
  return Cholesky(std::move(symmetric));
}

Vector Cholesky::Solve(Vector right) const {
  Eigen::Map<Eigen::VectorXd> solution(right.data(), static_cast<Eigen::Index>(right.size()));
  const auto upper = Transposed(lower_);
  upper.transpose().triangularView<Eigen::Lower>().solveInPlace(solution);
  upper.triangularView<Eigen::Upper>().solveInPlace(solution);
  return right;
}

Matrix Cholesky::InverseLower() const {
  Matrix inverse(lower_.rows(), lower_.rows());
  for (size_t i = 0; i < lower_.rows(); ++i) {
    inverse(i, i) = 1 / lower_(i, i);
    for (size_t k = 0; k < i; ++k) {
      AddScaled(-lower_(i, k) * inverse(i, i), inverse.row(k), inverse.row(i), k + 1);
    }
  }
  return inverse;
}

Matrix Cholesky::Inverse() const {
  const size_t size = lower_.rows();
  Matrix inverse(size, size);
  for (size_t i = 0; i < size; ++i) {
    Vector unit(size);
    unit[i] = 1;
    const Vector column = Solve(std::move(unit));
    for (size_t j = 0; j <= i; ++j) inverse(i, j) = inverse(j, i) = column[j];
  }
  return inverse;
}

}  // namespace ogive
