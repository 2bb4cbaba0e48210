// Optimise for speed.
#include "inference/score_blocks.h"

#include <algorithm>

#include "likelihood/piece_batch.h"
#include "likelihood/threshold_likelihood.h"

namespace ogive {
namespace {

class RowByRow final : public ScoreBlocks {
 public:
  RowByRow(Scores scores, size_t banded, size_t rows)
      : scores_(std::move(scores)), banded_(banded), rows_(rows), place_(banded, -1) {}

  size_t rows() const override { return rows_; }

  void Fill(size_t begin, ScoreBlock& block) override {
    block.dense.Reset(kBlockRows, block.dense.columns());
    SparseVector& band = block.band;
    band.clear();
    for (size_t i = 0; i < block.size; ++i) {
      score_.clear();
      scores_.append(block.rows[i] = begin + i, score_);
      double* dense = block.dense.row(i);
      for (const auto& [index, value] : score_) {
        if (index >= banded_) {
          dense[index - banded_] += value;
        } else if (place_[index] >= 0) {
          band[place_[index]].value += value;
        } else {
          place_[index] = static_cast<int32_t>(band.size());
          band.push_back({index, value});
        }
      }
      SparseEntry* own = band.data() + block.starts[i];
      SparseEntry* end = band.data() + (block.starts[i + 1] = band.size());
      for (const SparseEntry* entry = own; entry != end; ++entry) place_[entry->index] = -1;
      const auto is_before = [](const SparseEntry& a, const SparseEntry& b) {
        return a.index < b.index;
      };
      if (!std::is_sorted(own, end, is_before)) std::sort(own, end, is_before);
    }
  }

 private:
  Scores scores_;
  size_t banded_;
  size_t rows_;
  // Where the row in hand has each of the band's parameters, or -1.
  Codes place_;
  SparseVector score_;
};

// The channels are some linear predictors and then, with `brackets`, two thresholds.
class ByChannels final : public ScoreBlocks {
 public:
  ByChannels(const RowLikelihood& likelihood, const DesignMatrix& design, const Brackets* brackets,
             const Vector& parameters)
      : likelihood_(likelihood),
        design_(design),
        brackets_(brackets),
        parameters_(parameters),
        banded_(brackets != nullptr ? brackets->thresholds : 0),
        predictors_(likelihood.location_channels()),
        columns_(design) {}

  size_t rows() const override { return design_.rows; }

  void Fill(size_t begin, ScoreBlock& block) override {
    const size_t size = block.size;
    const size_t width = columns_.columns();
    Differentiate(begin, size);
    for (size_t r = 0; r < predictors_; ++r) block.Put(columns_, batch_.gradient.row(r), r * width);
    block.band.resize(2 * kBlockRows);
    size_t entries = 0;
    for (size_t i = 0; i < size; ++i) {
      block.rows[i] = begin + i;
      for (size_t side = 0; side < 2 && brackets_ != nullptr; ++side) {
        const size_t threshold = Bound(side, begin + i);
        block.band[entries] = {threshold, batch_.gradient(1 + side, i)};
        entries += threshold < banded_ ? 1 : 0;
      }
      block.starts[i + 1] = entries;
    }
  }

 private:
  size_t Bound(size_t side, size_t row) const {
    return (side == 0 ? brackets_->lower : brackets_->upper)[row];
  }

  [[gnu::noinline]] void Differentiate(size_t begin, size_t size) {
    const size_t channels = predictors_ + (brackets_ != nullptr ? 2 : 0);
    columns_.Load(begin);
    batch_.Reserve(channels, size);
    batch_.pieces = {pieces_.data(), size};
    for (size_t i = 0; i < size; ++i) {
      pieces_[i] = {begin + i, 0, channels};
      for (size_t r = 0; r < predictors_; ++r) batch_.inputs(r, i) = design_.OffsetAt(begin + i);
      for (size_t side = 0; side < 2 && brackets_ != nullptr; ++side) {
        const size_t threshold = Bound(side, begin + i);
        const double open = side == 0 ? -kInfinity : kInfinity;
        batch_.inputs(1 + side, i) = threshold < banded_ ? parameters_[threshold] : open;
      }
    }
    const size_t width = columns_.columns();
    for (size_t r = 0; r < predictors_; ++r)
      columns_.AddProduct(parameters_.data() + banded_ + r * width, batch_.inputs.row(r));
    likelihood_.DifferentiateBatch(batch_);
  }

  const RowLikelihood& likelihood_;
  const DesignMatrix& design_;
  const Brackets* brackets_;
  const Vector& parameters_;
  size_t banded_;
  size_t predictors_;
  DesignBlock columns_;
  std::array<PieceId, kBlockRows> pieces_{};
  PieceBatch batch_;
};

}  // namespace

void ScoreBlock::Put(const DesignBlock& design, const double* factors, size_t first) {
  const size_t stride = dense.columns();
  const size_t count = size;
  double* target = dense.row(0) + first;
  for (size_t i = 0, packs = design.design().has_packs() ? count : 0; i < packs; ++i)
    std::fill_n(target + i * stride, design.columns(), 0);
  for (const DesignBlock::Part& part : design.parts()) {
    for (size_t j = 0; j < part.values.columns(); ++j) {
      const double* x = part.values.column(j);
      double* own = target + part.first + j;
      for (size_t i = 0; i < count; ++i) own[i * stride + part.places[i]] = factors[i] * x[i];
    }
  }
}

std::shared_ptr<ScoreBlocks> ScoreBlocks::Reading(Scores scores, size_t banded, size_t rows) {
  return std::make_shared<RowByRow>(std::move(scores), banded, rows);
}

std::shared_ptr<ScoreBlocks> ScoreBlocks::OfThresholds(const ThresholdLikelihood& likelihood,
                                                       const Vector& parameters) {
  return std::make_shared<ByChannels>(likelihood, likelihood.design(), &likelihood.brackets(),
                                      parameters);
}

std::shared_ptr<ScoreBlocks> ScoreBlocks::OfPredictors(const RowLikelihood& likelihood,
                                                       const DesignMatrix& design,
                                                       const Vector& parameters) {
  return std::make_shared<ByChannels>(likelihood, design, nullptr, parameters);
}

Scores RowScores(const RowLikelihood& likelihood, const Vector& parameters) {
  const auto row_score = [&, piece = Piece()](size_t row, SparseVector& score) mutable {
    piece.row = row;
    const size_t pieces = likelihood.CountPieces(row);
    for (piece.index = 0; piece.index < pieces; ++piece.index) {
      likelihood.Describe(piece);
      piece.ComputeInputs(parameters);
      likelihood.Differentiate(piece);
      for (size_t c = 0; c < piece.channels.size(); ++c) {
        const double slope = piece.gradient[c];
        for (const auto& [index, value] : piece.channels[c].weights)
          score.push_back({index, slope * value});
      }
    }
  };
  return {parameters.size(), row_score};
}

}  // namespace ogive
