#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "numeric/vector.h"

namespace ogive {

// Factorises symmetric matrices that share one sparse pattern, in an order that limits fill-in.
class SparseCholesky {
 public:
  // `positions` lists (row, column) pairs in either triangle, and may repeat.
  SparseCholesky(size_t size, const std::vector<std::pair<int, int>>& positions);
  ~SparseCholesky();

  // The matrix is `diagonal` times the identity plus one value at each position, mirrored. False
  // if that is not positive definite.
  bool Factor(double diagonal, const Vector& values);

  Vector Solve(const Vector& right) const;
  double LogDeterminant() const;
  // The entry of the inverse at each position, without forming the rest.
  Vector SelectedInverse() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ogive
