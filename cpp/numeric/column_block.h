// The kernels that row loops share. They work on a block of rows small enough to stay in cache.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "numeric/matrix.h"

namespace ogive {

inline constexpr size_t kBlockRows = 256;
// One number for each row of a block.
using BlockArray = std::array<double, kBlockRows>;

// Up to kBlockRows rows of some columns. Kernels run over `padded_rows()`, an even number; where
// that adds a row, the block holds zeros in it.
class ColumnBlock {
 public:
  explicit ColumnBlock(size_t columns);

  // Sets column j to the first `rows` of `values`, or to those that `taken` lists. Every column
  // must be given as many.
  void View(size_t j, const double* values, size_t rows, const int32_t* taken = nullptr);
  // Copies the rows from `begin` of a matrix, after subtracting `origin` from each if given.
  void Gather(const Matrix& matrix, size_t begin, const double* origin = nullptr);

  size_t rows() const { return rows_; }
  size_t padded_rows() const { return rows_ + rows_ % 2; }
  size_t columns() const { return columns_.size(); }
  const double* column(size_t j) const { return columns_[j]; }

  // out += X b, over the first `count` columns.
  void AddProduct(const double* coefficients, size_t count, double* out) const;
  // out += X' r
  void AddTransposedProduct(const double* residuals, double* out) const;
  // Adds X' diag(w) X to the lower triangle of `out`, at rows and columns from `corner`.
  void AddCrossProduct(const double* weights, Matrix& out, size_t corner = 0) const;

 private:
  size_t rows_ = 0;
  std::vector<const double*> columns_;
  Matrix copies_;
};

}  // namespace ogive
