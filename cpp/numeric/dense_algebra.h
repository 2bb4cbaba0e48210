#pragma once

#include <optional>

#include "numeric/matrix.h"

namespace ogive {

// A = L L' for a symmetric positive definite A.
class Cholesky {
 public:
  // Reads the lower triangle only. Empty if the matrix is not positive definite.
  static std::optional<Cholesky> Of(Matrix symmetric);

  Vector Solve(Vector right) const;
  Matrix Inverse() const;
  // L⁻¹
  Matrix InverseLower() const;
  // L, with zeros above the diagonal.
  const Matrix& lower() const { return lower_; }

 private:
  explicit Cholesky(Matrix lower) : lower_(std::move(lower)) {}
  Matrix lower_;
};

}  // namespace ogive
