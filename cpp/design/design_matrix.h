#pragma once

#include <vector>

#include "design/column_values.h"
#include "numeric/dual.h"

namespace ogive {

// The numbers that a linear predictor multiplies, stored by columns.
struct DesignMatrix {
  // The row as weights on parameters from `first_parameter`, appended to `out`. A pack of columns
  // gives only one.
  void AppendRow(size_t row, size_t first_parameter, SparseVector& out) const;
  double OffsetAt(size_t row) const { return offset.empty() ? 0 : offset[row]; }
  // x'b + offset. NaN if the row has a missing value.
  Dual LinearPredictor(size_t row, const Vector& parameters, size_t first_parameter) const;

  // target += X b
  void AddProduct(const double* slopes, Vector& target) const;
  // X' r
  Vector TransposedProduct(const Vector& residuals) const;

  void AppendPack(PackedColumns pack);
  bool has_packs() const;
  void Unpack();
  void DropColumns(const std::vector<bool>& dropped);
  // Leaves these rows, in this order. They may repeat.
  void TakeRows(const Codes& order);
  DesignMatrix Rows(const Codes& order) const;

  size_t rows = 0;
  std::vector<ColumnValues> columns;
  // Empty if there is none.
  Vector offset;
};

}  // namespace ogive
