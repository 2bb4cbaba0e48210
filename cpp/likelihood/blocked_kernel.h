#pragma once

#include "design/design_block.h"
#include "likelihood/likelihood.h"

namespace ogive {

// The value, gradient and information of a likelihood in one pass over the data. Rows go through in
// blocks that stay in cache. This driver forms each block's linear predictors, and turns
// derivatives in them into derivatives in the slopes. A kernel supplies the rows' terms, and the
// derivatives of any parameters that are not slopes.
//
// Kernels keep their stages from being inlined, because WebAssembly engines optimise a function
// only between calls.
class BlockedKernel {
 public:
  virtual ~BlockedKernel() = default;

  // As `Likelihood::Evaluate`. Call it once.
  double Run();

 protected:
  // There is one linear predictor for each design, and neighbours may share theirs. The slopes
  // follow one another from `first_slope`, and make up the corner of the information. Rows are
  // taken in `order`, if there is one.
  BlockedKernel(const std::vector<const DesignMatrix*>& designs, const Vector& parameters,
                size_t first_slope, Derivatives* derivatives, const Codes* order = nullptr);

  // For the slopes of a later predictor, if other parameters come before them.
  void MoveSlopes(size_t r, size_t first) { predictors_[r].place = first - first_slope_; }

  // The block's log-likelihood. If `out()` is not null, it also adds the kernel's own derivatives.
  virtual double EvaluateBlock() = 0;
  // For each row of that block, the weighted slope in predictor r, and minus the curvature in r and
  // s <= r. A padding row must be finite. Each result is used before the next is asked for.
  virtual const BlockArray& EtaGradient(size_t r) = 0;
  virtual const BlockArray& EtaInformation(size_t r, size_t s) = 0;
  // After the last block, if `out()` is not null.
  virtual void WriteSums() {}

  Derivatives* out() const { return out_; }
  // The block's first row, or its place in `order`.
  size_t begin() const { return begin_; }
  // The block of a predictor's design.
  const DesignBlock& block(size_t r = 0) const { return views_[predictors_[r].view]; }
  // Zero in a padding row. A kernel may overwrite it.
  BlockArray& eta(size_t r = 0) { return predictors_[r].eta; }
  // Copies the block's rows of a column.
  void Gather(const Vector& column, double* values) const;
  void Gather(const ColumnValues& column, double* values) const;

 private:
  struct LinearPredictor {
    size_t view;
    // Of its first slope, among the slopes.
    size_t place;
    BlockArray eta;
  };

  void ComputePredictors();
  void AddToSlopes();
  void WriteSharedProducts();

  size_t first_slope_;
  const double* slopes_;
  Derivatives* out_;
  const Codes* order_;
  std::vector<DesignBlock> views_;
  std::vector<LinearPredictor> predictors_;
  // The information between two predictors of one design is symmetric, so half of it is summed
  // here.
  std::vector<Matrix> shared_products_;
  size_t begin_ = 0;
  size_t rows_ = 0;
};

}  // namespace ogive
