// Optimise for speed.
#include "design/design_block.h"

#include <algorithm>

#include "numeric/simd.h"

namespace ogive {
namespace {

using Part = DesignBlock::Part;

void AddTransposed(const Part& part, const double* residuals, double* out) {
  if (!part.is_packed) return part.values.AddTransposedProduct(residuals, out + part.first);
  const double* x = part.values.column(0);
  for (size_t i = 0; i < part.values.rows(); ++i) out[part.ColumnOf(i)] += residuals[i] * x[i];
}

// Adds A' diag(w) B to a matrix whose rows are `stride` apart.
void AddBetween(const Part& a, const Part& b, const double* weights, double* out, size_t stride) {
  const size_t rows = a.values.rows();
  BlockArray weighted;
  for (size_t j = 0; j < a.values.columns(); ++j) {
    for (size_t i = 0; i < rows; ++i) weighted[i] = weights[i] * a.values.column(j)[i];
    if (!a.is_packed) {
      AddTransposed(b, weighted.data(), out + (a.first + j) * stride);
      continue;
    }
    for (size_t k = 0; k < b.values.columns(); ++k) {
      const double* x = b.values.column(k);
      for (size_t i = 0; i < rows; ++i) {
        out[a.ColumnOf(i) * stride + b.ColumnOf(i) + k] += weighted[i] * x[i];
      }
    }
  }
}

using Targets = std::array<std::array<double*, 2>, kBlockRows>;

template <size_t kPairs>
void AddColumnsToTwo(const ColumnBlock& columns, size_t j, const Targets& targets,
                     const BlockArray& first, const BlockArray& second) {
  std::array<const double*, 2 * kPairs> x{};
  for (size_t k = 0; k < x.size(); ++k) x[k] = columns.column(j + k);
  for (size_t i = 0, rows = columns.rows(); i < rows; ++i) {
    const auto [one, other] = targets[i];
    const double to_one = first[i];
    const double to_other = second[i];
#pragma GCC unroll 2
    for (size_t k = 0; k < 2 * kPairs; k += 2) {
      const simd::Pair values{x[k][i], x[k + 1][i]};
      simd::AddTo(one + j + k, to_one * values);
      simd::AddTo(other + j + k, to_other * values);
    }
  }
}

}  // namespace

DesignBlock::DesignBlock(const DesignMatrix& design) : design_(&design) {
  const std::vector<ColumnValues>& all = design.columns;
  for (size_t j = 0, end = 0; j < all.size(); j = end) {
    const bool is_packed = all[j].pack() != nullptr;
    end = j + all[j].span();
    while (!is_packed && end < all.size() && all[end].pack() == nullptr) ++end;
    parts_.push_back({j, is_packed, ColumnBlock(is_packed ? 1 : end - j)});
  }
}

void DesignBlock::Load(size_t begin, const Codes* order) {
  rows_ = std::min(kBlockRows, design_->rows - begin);
  const int32_t* taken = order != nullptr ? &(*order)[begin] : nullptr;
  for (Part& part : parts_) {
    const ColumnValues* column = &design_->columns[part.first];
    for (size_t j = 0; j < part.values.columns(); ++j) {
      const double* stored = column[j].stored().data();
      part.values.View(j, taken != nullptr ? stored : stored + begin, rows_, taken);
    }
    for (size_t i = 0; part.is_packed && i < rows_; ++i) {
      part.places[i] = column->pack()->places[taken != nullptr ? taken[i] : begin + i];
    }
  }
}

void DesignBlock::AddProduct(const double* slopes, double* out) const {
  for (const Part& part : parts_) {
    if (!part.is_packed) {
      part.values.AddProduct(slopes + part.first, part.values.columns(), out);
      continue;
    }
    const double* x = part.values.column(0);
    for (size_t i = 0; i < rows_; ++i) out[i] += slopes[part.ColumnOf(i)] * x[i];
  }
}

void DesignBlock::AddTransposedProduct(const double* residuals, double* out) const {
  for (const Part& part : parts_) AddTransposed(part, residuals, out);
}

void DesignBlock::AddCrossProduct(const double* weights, Matrix& out, size_t corner) const {
  for (size_t a = 0; a < parts_.size(); ++a) {
    const Part& part = parts_[a];
    if (!part.is_packed) part.values.AddCrossProduct(weights, out, corner + part.first);
    for (size_t b = 0; b < (part.is_packed ? a + 1 : a); ++b) {
      AddBetween(part, parts_[b], weights, out.row(corner) + corner, out.columns());
    }
  }
}

void DesignBlock::AddProductWith(const DesignBlock& other, const double* weights, Matrix& out,
                                 size_t top, size_t left) const {
  for (const Part& own : parts_) {
    for (const Part& theirs : other.parts_) {
      AddBetween(own, theirs, weights, out.row(top) + left, out.columns());
    }
  }
}

void DesignBlock::AddToTwoRows(const RowPairs& targets, const BlockArray& first,
                               const BlockArray& second, Matrix& out) const {
  const size_t rows = rows_;
  const size_t stride = out.columns();
  double* const sums = out.row(0);
  const size_t kept = out.rows();
  Vector spare(stride);
  const auto row = [&](size_t k) { return k < kept ? sums + k * stride : spare.data(); };
  Targets starts;
  for (const Part& part : parts_) {
    for (size_t i = 0; i < rows; ++i) {
      starts[i] = {row(targets[i][0]) + part.ColumnOf(i), row(targets[i][1]) + part.ColumnOf(i)};
    }
    const size_t width = part.values.columns();
    size_t j = 0;
    for (; j + 4 <= width; j += 4) AddColumnsToTwo<2>(part.values, j, starts, first, second);
    for (; j + 2 <= width; j += 2) AddColumnsToTwo<1>(part.values, j, starts, first, second);
    if (j == width) continue;
    const double* x = part.values.column(j);
    for (size_t i = 0; i < rows; ++i) {
      starts[i][0][j] += first[i] * x[i];
      starts[i][1][j] += second[i] * x[i];
    }
  }
}

}  // namespace ogive
