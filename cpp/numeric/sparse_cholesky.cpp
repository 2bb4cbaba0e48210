// Optimise for speed.
#include "numeric/sparse_cholesky.h"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

// Where entry (i, j) of a compressed lower triangle is stored.
int Slot(const Sparse& lower, int i, int j) {
  const int* rows = lower.innerIndexPtr();
  const int* starts = lower.outerIndexPtr() + std::min(i, j);
  return static_cast<int>(std::lower_bound(rows + starts[0], rows + starts[1], std::max(i, j)) -
                          rows);
}

}  // namespace

struct SparseCholesky::State {
  std::vector<std::pair<int, int>> positions;
  std::vector<int> slots;
  Sparse matrix;
  Eigen::SimplicialLDLT<Sparse> factor;
};

SparseCholesky::SparseCholesky(size_t size, const std::vector<std::pair<int, int>>& positions)
    : state_(std::make_unique<State>()) {
  std::vector<Eigen::Triplet<double>> pattern;
  pattern.reserve(size + positions.size());
  for (int i = 0; i < static_cast<int>(size); ++i) pattern.emplace_back(i, i, 1);
  for (const auto& [i, j] : positions) pattern.emplace_back(std::max(i, j), std::min(i, j), 1);
  state_->positions = positions;
  state_->matrix.resize(static_cast<int>(size), static_cast<int>(size));
  state_->matrix.setFromTriplets(pattern.begin(), pattern.end());
  for (const auto& [i, j] : positions) state_->slots.push_back(Slot(state_->matrix, i, j));
  state_->factor.analyzePattern(state_->matrix);
}

SparseCholesky::~SparseCholesky() = default;

bool SparseCholesky::Factor(double diagonal, const Vector& values) {
  Sparse& matrix = state_->matrix;
  double* entries = matrix.valuePtr();
  std::fill_n(entries, matrix.nonZeros(), 0.0);
  for (int j = 0; j < matrix.cols(); ++j) entries[matrix.outerIndexPtr()[j]] = diagonal;
  for (size_t k = 0; k < values.size(); ++k) entries[state_->slots[k]] += values[k];
  state_->factor.factorize(matrix);
  return state_->factor.info() == Eigen::Success && std::isfinite(LogDeterminant());
}

Vector SparseCholesky::Solve(const Vector& right) const {
  const Eigen::VectorXd solution =
      state_->factor.solve(Eigen::Map<const Eigen::VectorXd>(right.data(), state_->matrix.rows()));
  return {solution.begin(), solution.end()};
}

double SparseCholesky::LogDeterminant() const {
  double total = 0;
  for (const double pivot : state_->factor.vectorD()) total += std::log(pivot);
  return total;
}

// Takahashi's recurrence, as in envelope_matrix.cpp. The rows of one column of L are all joined to
// each other in later columns, so the recurrence never leaves the pattern of L.
Vector SparseCholesky::SelectedInverse() const {
  const Sparse& lower = state_->factor.matrixL().nestedExpression();
  const Eigen::VectorXd pivots = state_->factor.vectorD();
  const int* starts = lower.outerIndexPtr();
  const int* rows = lower.innerIndexPtr();
  const double* multipliers = lower.valuePtr();
  Vector diagonal(pivots.size());
  Vector below(lower.nonZeros());
  for (auto j = static_cast<int>(pivots.size()); j-- > 0;) {
    const int end = starts[j + 1];
    for (int a = starts[j]; a < end; ++a) {
      below[a] -= diagonal[rows[a]] * multipliers[a];
      for (int b = a + 1, slot = starts[rows[a]]; b < end; ++b) {
        while (rows[slot] != rows[b]) ++slot;
        below[b] -= below[slot] * multipliers[a];
        below[a] -= below[slot] * multipliers[b];
      }
    }
    diagonal[j] =
        1 / pivots[j] - Dot(below.data() + starts[j], multipliers + starts[j], end - starts[j]);
  }
  const auto& order = state_->factor.permutationP().indices();
  Vector selected;
  selected.reserve(state_->positions.size());
  for (const auto& [i, j] : state_->positions) {
    selected.push_back(i == j ? diagonal[order[i]] : below[Slot(lower, order[i], order[j])]);
  }
  return selected;
}

}  // namespace ogive
