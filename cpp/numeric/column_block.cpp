// Optimise for speed.
#include "numeric/column_block.h"

#include <algorithm>

#include "numeric/simd.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;

// out[a][b] += left[a] . right[b]. With two columns on the left and four on the right, six loads
// feed eight products, and the sums stay in registers.
template <size_t kWidth>
void AddTile(const BlockArray& left0, const BlockArray& left1, const double* const* right,
             size_t rows, double* out0, double* out1) {
  std::array<Pair, kWidth> sums0{};
  std::array<Pair, kWidth> sums1{};
  for (size_t i = 0; i < rows; i += 2) {
    const Pair a0 = Load(&left0[i]);
    const Pair a1 = Load(&left1[i]);
#pragma GCC unroll 4
    for (size_t b = 0; b < kWidth; ++b) {
      const Pair x = Load(right[b] + i);
      sums0[b] += a0 * x;
      sums1[b] += a1 * x;
    }
  }
  for (size_t b = 0; b < kWidth; ++b) {
    out0[b] += simd::Total(sums0[b]);
    out1[b] += simd::Total(sums1[b]);
  }
}

void Multiply(const double* a, const double* b, size_t rows, BlockArray& out) {
  for (size_t i = 0; i < rows; i += 2) simd::Store(&out[i], Load(a + i) * Load(b + i));
}

}  // namespace

ColumnBlock::ColumnBlock(size_t columns) : columns_(columns), copies_(columns, kBlockRows) {}

void ColumnBlock::View(size_t j, const double* values, size_t rows, const int32_t* taken) {
  rows_ = rows;
  columns_[j] = values;
  if (taken == nullptr && rows % 2 == 0) return;
  double* copy = copies_.row(j);
  for (size_t i = 0; i < rows; ++i) copy[i] = values[taken != nullptr ? taken[i] : i];
  if (rows % 2 != 0) copy[rows] = 0;
  columns_[j] = copy;
}

void ColumnBlock::Gather(const Matrix& matrix, size_t begin, const double* origin) {
  rows_ = std::min(kBlockRows, matrix.rows() - begin);
  const size_t stride = matrix.columns();
  for (size_t j = 0; j < columns_.size(); ++j) {
    const double* source = matrix.row(begin) + j;
    const double shift = origin != nullptr ? origin[j] : 0;
    double* copy = copies_.row(j);
    for (size_t i = 0; i < rows_; ++i) copy[i] = source[i * stride] - shift;
    if (rows_ % 2 != 0) copy[rows_] = 0;
    columns_[j] = copy;
  }
}

void ColumnBlock::AddProduct(const double* coefficients, size_t count, double* out) const {
  const size_t rows = padded_rows();
  size_t j = 0;
  for (; j + 4 <= count; j += 4) {
    const std::array x{columns_[j], columns_[j + 1], columns_[j + 2], columns_[j + 3]};
    const std::array b{coefficients[j], coefficients[j + 1], coefficients[j + 2],
                       coefficients[j + 3]};
    for (size_t i = 0; i < rows; i += 2) {
      simd::AddTo(out + i, (b[0] * Load(x[0] + i) + b[1] * Load(x[1] + i)) +
                               (b[2] * Load(x[2] + i) + b[3] * Load(x[3] + i)));
    }
  }
  for (; j < count; ++j) AddScaled(coefficients[j], columns_[j], out, rows);
}

void ColumnBlock::AddTransposedProduct(const double* residuals, double* out) const {
  for (size_t j = 0; j < columns_.size(); ++j) out[j] += Dot(columns_[j], residuals, rows_);
}

void ColumnBlock::AddCrossProduct(const double* weights, Matrix& out, size_t corner) const {
  const size_t rows = padded_rows();
  BlockArray first;
  BlockArray second;
  size_t j = 0;
  for (; j + 2 <= columns_.size(); j += 2) {
    Multiply(weights, columns_[j], rows, first);
    Multiply(weights, columns_[j + 1], rows, second);
    double* out0 = out.row(corner + j) + corner;
    double* out1 = out.row(corner + j + 1) + corner;
    // The tile on the diagonal also reaches one entry above it, which is put back.
    const double above_diagonal = out0[j + 1];
    size_t k = 0;
    for (; k + 4 <= j + 2; k += 4)
      AddTile<4>(first, second, &columns_[k], rows, out0 + k, out1 + k);
    if (k < j + 2) AddTile<2>(first, second, &columns_[k], rows, out0 + k, out1 + k);
    out0[j + 1] = above_diagonal;
  }
  if (j < columns_.size()) {
    Multiply(weights, columns_[j], rows, first);
    AddTransposedProduct(first.data(), out.row(corner + j) + corner);
  }
}

}  // namespace ogive
