#pragma once

#include "design/design_matrix.h"
#include "numeric/column_block.h"

namespace ogive {

// Up to kBlockRows rows of a design, with the products that row loops need. A pack of columns costs
// what one column does.
class DesignBlock {
 public:
  // Neighbouring plain columns, or one pack.
  struct Part {
    // The column of the design that row i has the first of its `values` in.
    size_t ColumnOf(size_t i) const { return first + places[i]; }

    size_t first;
    bool is_packed;
    ColumnBlock values;
    // Zeros unless it is packed.
    std::array<int32_t, kBlockRows> places{};
  };

  using RowPairs = std::array<std::array<size_t, 2>, kBlockRows>;

  // The design must outlive this.
  explicit DesignBlock(const DesignMatrix& design);

  // Moves to the rows from `begin`, counted in `order` if there is one.
  void Load(size_t begin, const Codes* order = nullptr);

  const DesignMatrix& design() const { return *design_; }
  size_t rows() const { return rows_; }
  size_t padded_rows() const { return rows_ + rows_ % 2; }
  size_t columns() const { return design_->columns.size(); }
  const std::vector<Part>& parts() const { return parts_; }

  // out += X b
  void AddProduct(const double* slopes, double* out) const;
  // out += X' r
  void AddTransposedProduct(const double* residuals, double* out) const;
  // Adds X' diag(w) X to the lower triangle of `out`, at rows and columns from `corner`.
  void AddCrossProduct(const double* weights, Matrix& out, size_t corner = 0) const;
  // Adds X' diag(w) Z to `out`, at rows from `top` and columns from `left`.
  void AddProductWith(const DesignBlock& other, const double* weights, Matrix& out, size_t top,
                      size_t left) const;
  // Adds each row of X to two rows of `out`, times a weight for each. A target past its last row
  // gets nothing.
  void AddToTwoRows(const RowPairs& targets, const BlockArray& first, const BlockArray& second,
                    Matrix& out) const;

 private:
  const DesignMatrix* design_;
  size_t rows_ = 0;
  std::vector<Part> parts_;
};

}  // namespace ogive
