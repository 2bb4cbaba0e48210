// Optimise for speed.
#include "numeric/sparse_cholesky.h"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <cmath>

#include "numeric/buckets.h"

namespace ogive {
namespace {

void SortOnce(Codes& rows) {
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
}

// Any order that keeps each column before its parent in the elimination tree fills in the same
// entries. Going up the tree level by level leaves the full columns together at the end.
Codes PlacesByHeight(const int* order, const std::vector<Codes>& neighbours) {
  const size_t size = neighbours.size();
  Codes heights(size, -1);
  // For each column that has been passed, an ancestor, or itself if it has none yet.
  Codes above(size);
  for (size_t k = 0; k < size; ++k) {
    const int j = order[k];
    above[j] = j;
    heights[j] = 0;
    for (int i : neighbours[j]) {
      while (heights[i] >= 0 && i != j) {
        heights[j] = std::max(heights[j], heights[i] + 1);
        i = std::exchange(above[i], j);
      }
    }
  }
  const Codes sorted = SortIntoBuckets(heights, size).items;
  Codes places(size);
  for (size_t k = 0; k < size; ++k) places[sorted[k]] = static_cast<int32_t>(k);
  return places;
}

// By approximate minimum degree.
Codes PlacesInOrder(int size, const std::vector<std::pair<int, int>>& positions) {
  std::vector<Codes> neighbours(size);
  for (const auto& [i, j] : positions) {
    if (i == j) continue;
    neighbours[i].push_back(j);
    neighbours[j].push_back(i);
  }
  Eigen::SparseMatrix<double> pattern(size, size);
  for (int j = 0; j < size; ++j) {
    neighbours[j].push_back(j);
    SortOnce(neighbours[j]);
    pattern.startVec(j);
    for (const int i : neighbours[j]) pattern.insertBack(i, j) = 1;
  }
  pattern.finalize();
  Eigen::PermutationMatrix<Eigen::Dynamic> order;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order);
  return PlacesByHeight(order.indices().data(), neighbours);
}

}  // namespace

SparseCholesky::SparseCholesky(size_t size, const std::vector<std::pair<int, int>>& positions)
    : places_(PlacesInOrder(static_cast<int>(size), positions)) {
  std::vector<Codes> below(size);
  for (const auto& [i, j] : positions) {
    const auto [column, row] = std::minmax(places_[i], places_[j]);
    if (i != j) below[column].push_back(row);
  }
  FindHead(std::move(below));
  slots_.reserve(positions.size());
  for (const auto& [i, j] : positions) slots_.push_back(Slot(places_[i], places_[j]));
}

// Eliminating a column joins its rows to the column of the first of them. Dense algebra is about
// ten times as fast for each product, so it takes over at a column that is a third full.
void SparseCholesky::FindHead(std::vector<Codes> below) {
  for (size_t j = 0; j < below.size(); ++j) {
    Codes rows = std::move(below[j]);
    SortOnce(rows);
    if (3 * rows.size() > below.size() - j) return;
    rows_.push_back(static_cast<int32_t>(j));
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    starts_.push_back(static_cast<int32_t>(rows_.size()));
    if (!rows.empty()) below[rows[0]].insert(below[rows[0]].end(), rows.begin() + 1, rows.end());
  }
}

size_t SparseCholesky::Slot(int i, int j) const {
  const auto [column, row] = std::minmax(i, j);
  if (column >= head()) return rows_.size() + (row - head()) * tail_size() + (column - head());
  const int32_t* rows = rows_.data();
  return std::lower_bound(rows + starts_[column], rows + starts_[column + 1], row) - rows;
}

int SparseCholesky::TailBegin(int column) const {
  int begin = starts_[column] + 1;
  while (begin < starts_[column + 1] && rows_[begin] < head()) ++begin;
  return begin;
}

bool SparseCholesky::Factor(double diagonal, const Vector& values) {
  const int sparse = head();
  tail_.reset();
  entries_.assign(rows_.size(), 0);
  Matrix tail(tail_size(), tail_size());
  for (int j = 0; j < sparse; ++j) entries_[starts_[j]] = diagonal;
  for (size_t j = 0; j < tail.rows(); ++j) tail(j, j) = diagonal;
  for (size_t k = 0; k < values.size(); ++k) {
    const size_t slot = slots_[k];
    (slot < rows_.size() ? entries_[slot] : tail.values()[slot - rows_.size()]) += values[k];
  }
  const int32_t* rows = rows_.data();
  double* entries = entries_.data();
  for (int j = 0; j < sparse; ++j) {
    const double pivot = entries[starts_[j]];
    if (!(pivot > 0) || std::isinf(pivot)) return false;
    const int middle = TailBegin(j);
    const int end = starts_[j + 1];
    for (int a = starts_[j] + 1; a < middle; ++a) {
      const double multiplier = entries[a] / pivot;
      for (int b = a, slot = starts_[rows[a]]; b < end; ++b) {
        while (rows[slot] != rows[b]) ++slot;
        entries[slot] -= multiplier * entries[b];
      }
    }
    for (int a = middle; a < end; ++a) {
      const double multiplier = entries[a] / pivot;
      double* target = tail.row(rows[a] - sparse);
      for (int b = middle; b <= a; ++b) target[rows[b] - sparse] -= multiplier * entries[b];
    }
    for (int a = starts_[j] + 1; a < end; ++a) entries[a] /= pivot;
  }
  tail_ = Cholesky::Of(std::move(tail));
  return is_factored();
}

Vector SparseCholesky::Solve(const Vector& right) const {
  Vector x(right.size());
  for (size_t i = 0; i < x.size(); ++i) x[places_[i]] = right[i];
  for (int j = 0; j < head(); ++j) {
    for (int a = starts_[j] + 1; a < starts_[j + 1]; ++a) x[rows_[a]] -= entries_[a] * x[j];
  }
  const Vector dense = tail_->Solve({x.begin() + head(), x.end()});
  std::copy(dense.begin(), dense.end(), x.begin() + head());
  for (int j = head(); j-- > 0;) {
    double sum = x[j] / entries_[starts_[j]];
    for (int a = starts_[j] + 1; a < starts_[j + 1]; ++a) sum -= entries_[a] * x[rows_[a]];
    x[j] = sum;
  }
  Vector solution(x.size());
  for (size_t i = 0; i < x.size(); ++i) solution[i] = x[places_[i]];
  return solution;
}

double SparseCholesky::LogDeterminant() const {
  double total = 0;
  for (int j = 0; j < head(); ++j) total += std::log(entries_[starts_[j]]);
  for (size_t j = 0; j < tail_size(); ++j) total += 2 * std::log(tail_->lower()(j, j));
  return total;
}

// Takahashi's recurrence, as in envelope_matrix.cpp. The rows of one column of L are all joined to
// each other in later columns, so the recurrence never leaves the pattern of L.
Vector SparseCholesky::SelectedInverse() const {
  const int sparse = head();
  const Matrix tail = tail_->Inverse();
  const int32_t* rows = rows_.data();
  const double* entries = entries_.data();
  Vector inverse(rows_.size());
  for (int j = sparse; j-- > 0;) {
    const int first = starts_[j] + 1;
    const int middle = TailBegin(j);
    const int end = starts_[j + 1];
    for (int a = middle; a < end; ++a) {
      const double* known = tail.row(rows[a] - sparse);
      double sum = 0;
      for (int b = middle; b < end; ++b) sum -= known[rows[b] - sparse] * entries[b];
      inverse[a] = sum;
    }
    for (int a = first; a < middle; ++a) {
      for (int b = a, slot = starts_[rows[a]]; b < end; ++b) {
        while (rows[slot] != rows[b]) ++slot;
        inverse[a] -= inverse[slot] * entries[b];
        if (b > a) inverse[b] -= inverse[slot] * entries[a];
      }
    }
    inverse[first - 1] =
        1 / entries[first - 1] - Dot(inverse.data() + first, entries + first, end - first);
  }
  Vector selected(slots_.size());
  for (size_t k = 0; k < selected.size(); ++k) {
    const size_t slot = slots_[k];
    selected[k] = slot < rows_.size() ? inverse[slot] : tail.values()[slot - rows_.size()];
  }
  return selected;
}

}  // namespace ogive
