// Optimise for speed.
#include "numeric/bordered_matrix.h"

#include <algorithm>

#include "numeric/column_block.h"

namespace ogive {

void BorderedMatrix::Clear() {
  for (Vector* values : {&band.values(), &border.values(), &corner.values()}) {
    std::fill(values->begin(), values->end(), 0.0);
  }
}

void BorderedMatrix::AddOuter(double weight, const SparseVector& a) {
  for (const auto& [i, left] : a) {
    for (const auto& [j, right] : a) {
      if (j <= i) (*this)(i, j) += weight * left * right;
    }
  }
}

void BorderedMatrix::AddSymmetrised(double weight, const SparseVector& a, const SparseVector& b) {
  for (const auto& [i, left] : a) {
    for (const auto& [j, right] : b) {
      (*this)(std::max(i, j), std::min(i, j)) += (i == j ? 2 : 1) * weight * left * right;
    }
  }
}

std::optional<BorderedFactor> BorderedFactor::Of(BorderedMatrix matrix) {
  std::optional<EnvelopeFactor> band = EnvelopeFactor::Of(std::move(matrix.band));
  if (!band) return {};
  const size_t width = matrix.border.columns();
  band->Forward(matrix.border.row(0), width);

  ColumnBlock block(width);
  BlockArray weights{};
  for (size_t begin = 0; begin < band->size(); begin += kBlockRows) {
    block.Gather(matrix.border, begin);
    for (size_t i = 0; i < block.rows(); ++i) weights[i] = -1 / band->pivot(begin + i);
    block.AddCrossProduct(weights.data(), matrix.corner);
  }
  std::optional<Cholesky> schur = Cholesky::Of(std::move(matrix.corner));
  if (!schur) return {};
  return BorderedFactor(std::move(*band), std::move(matrix.border), std::move(*schur));
}

Vector BorderedFactor::Solve(Vector right) const {
  const size_t banded = band_.size();
  const size_t width = reduced_border_.columns();
  const size_t visible = right.size();
  right.resize(banded + width);
  double* tail = right.data() + banded;
  band_.Forward(right.data(), 1);
  for (size_t k = 0; k < banded; ++k) {
    AddScaled(-right[k] / band_.pivot(k), reduced_border_.row(k), tail, width);
  }
  const Vector dense = schur_.Solve(Vector(tail, tail + width));
  std::copy(dense.begin(), dense.end(), tail);
  for (size_t k = 0; k < banded; ++k) right[k] -= Dot(reduced_border_.row(k), tail, width);
  band_.Backward(right.data(), 1);
  right.resize(visible);
  return right;
}

Matrix BorderedFactor::SolvedBorder() const {
  Matrix solved = reduced_border_;
  band_.Backward(solved.row(0), solved.columns());
  return solved;
}

}  // namespace ogive
