// Rows' scores a block at a time. With many rows, taking them one by one costs more than the fit.
#pragma once

#include <array>
#include <memory>

#include "design/design_block.h"
#include "inference/unit_scores.h"
#include "numeric/column_block.h"

namespace ogive {

class ThresholdLikelihood;

// The unweighted scores of up to kBlockRows rows.
struct ScoreBlock {
  explicit ScoreBlock(size_t width) : dense(kBlockRows, width) {}

  // Sets the dense scores from column `first` to the design's rows, each times its factor.
  void Put(const DesignBlock& design, const double* factors, size_t first);

  size_t size = 0;
  // Which rows of the frame they are.
  std::array<size_t, kBlockRows> rows{};
  // A row for each, in the dense parameters.
  Matrix dense;
  // Row i's entries in the band run from `starts[i]` to `starts[i + 1]`, with increasing indices.
  SparseVector band;
  std::array<size_t, kBlockRows + 1> starts{};
};

// A model's own blocks must have only a few entries in the band for each row.
class ScoreBlocks {
 public:
  // Any scores, of which the first `banded` parameters are the band's.
  static std::shared_ptr<ScoreBlocks> Reading(Scores scores, size_t banded, size_t rows);
  // The arguments of these two must outlive the result.
  static std::shared_ptr<ScoreBlocks> OfThresholds(const ThresholdLikelihood& likelihood,
                                                   const Vector& parameters);
  // For rows of one piece, whose channels are linear predictors of one design and nothing else.
  static std::shared_ptr<ScoreBlocks> OfPredictors(const RowLikelihood& likelihood,
                                                   const DesignMatrix& design,
                                                   const Vector& parameters);
  virtual ~ScoreBlocks() = default;

  // Rows come in the order that suits the model, and one whose score is zero may be left out.
  virtual size_t rows() const = 0;
  // Fills `block.size` rows, from this place in that order.
  virtual void Fill(size_t begin, ScoreBlock& block) = 0;
  // Whether the dense part is already net of the band's, as sandwich.cpp has it.
  virtual bool is_net() const { return false; }
};

}  // namespace ogive
