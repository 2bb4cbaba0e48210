#pragma once

#include <cstddef>
#include <utility>

#include "numeric/vector.h"

namespace ogive {

// Dense storage by rows. The algebra is in dense_algebra.h.
class Matrix {
 public:
  Matrix() = default;
  Matrix(size_t rows, size_t columns) : Matrix(rows, columns, Vector(rows * columns)) {}
  Matrix(size_t rows, size_t columns, Vector values)
      : rows_(rows), columns_(columns), values_(std::move(values)) {}

  // All zeros in a new shape, reusing the memory.
  void Reset(size_t rows, size_t columns) {
    rows_ = rows;
    columns_ = columns;
    values_.assign(rows * columns, 0);
  }

  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  double& operator()(size_t i, size_t j) { return values_[i * columns_ + j]; }
  double operator()(size_t i, size_t j) const { return values_[i * columns_ + j]; }
  double* row(size_t i) { return values_.data() + i * columns_; }
  const double* row(size_t i) const { return values_.data() + i * columns_; }
  Vector& values() { return values_; }
  const Vector& values() const { return values_; }

 private:
  size_t rows_ = 0;
  size_t columns_ = 0;
  Vector values_;
};

}  // namespace ogive
