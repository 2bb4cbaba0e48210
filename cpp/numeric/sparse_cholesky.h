#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "numeric/dense_algebra.h"

namespace ogive {

// Factorises symmetric matrices that share one sparse pattern, in an order that limits fill-in.
//
// The first columns of the factor, its head, stay sparse. The rest fill in, as the smaller of two
// crossed factors does, and that tail is handled as a dense matrix.
class SparseCholesky {
 public:
  // `positions` lists (row, column) pairs in either triangle, and may repeat.
  SparseCholesky(size_t size, const std::vector<std::pair<int, int>>& positions);

  // The matrix is `diagonal` times the identity plus one value at each position, mirrored. False
  // if that is not positive definite.
  bool Factor(double diagonal, const Vector& values);
  bool is_factored() const { return tail_.has_value(); }

  Vector Solve(const Vector& right) const;
  double LogDeterminant() const;
  // The entry of the inverse at each position, without forming the rest.
  Vector SelectedInverse() const;

 private:
  int head() const { return static_cast<int>(starts_.size()) - 1; }
  size_t tail_size() const { return places_.size() - head(); }
  void FindHead(std::vector<Codes> below);
  // Where entry (i, j) is: in `rows_`, or after those in the tail's matrix.
  size_t Slot(int i, int j) const;
  // Where the rows of a column of the head enter the tail.
  int TailBegin(int column) const;

  // Each row's place in the order of elimination, by which all else is numbered.
  Codes places_;
  // The rows of each column of the head, from its diagonal down.
  Codes starts_{0};
  Codes rows_;
  std::vector<size_t> slots_;
  // At those: a pivot, and then the multipliers.
  Vector entries_;
  std::optional<Cholesky> tail_;
};

}  // namespace ogive
