// Optimise for speed.
#include "likelihood/threshold_likelihood.h"

#include <algorithm>
#include <numeric>

#include "design/offset.h"
#include "likelihood/interval_block.h"
#include "likelihood/piece_batch.h"
#include "likelihood/threshold_kernel.h"

namespace ogive {

ThresholdLikelihood::ThresholdLikelihood(LinkPointer link, double sign, Brackets brackets,
                                         const DesignMatrix& design, const Vector& weights,
                                         Vector start)
    : link_(std::move(link)),
      sign_(sign),
      brackets_(std::move(brackets)),
      design_(design),
      weights_(weights),
      start_(std::move(start)),
      envelope_(brackets_.thresholds + 2) {
  // The two extra places take the open bounds, which saves a branch for each row.
  std::iota(envelope_.begin(), envelope_.end(), 0);
  for (size_t row = 0; row < design.rows; ++row) {
    size_t& first = envelope_[brackets_.upper[row]];
    first = std::min<size_t>(first, brackets_.lower[row]);
  }
  envelope_.resize(brackets_.thresholds);
}

BorderedMatrix ThresholdLikelihood::Shape() const {
  return {EnvelopeMatrix(envelope_), design_.columns.size()};
}

Vector ThresholdLikelihood::Start() const {
  Vector start = start_;
  const double mean_offset = MeanOffset(design_, weights_);
  for (double& threshold : start) threshold -= sign_ * mean_offset;
  start.resize(start.size() + design_.columns.size());
  return start;
}

double ThresholdLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  return Admits(parameters) ? RunThresholdKernel(*this, parameters, derivatives) : -kInfinity;
}

void ThresholdLikelihood::Describe(Piece& piece) const {
  piece.Reset(3);
  piece.channels[0].constant = design_.OffsetAt(piece.row);
  design_.AppendRow(piece.row, brackets_.thresholds, piece.channels[0].weights);
  const auto bound = [&](Channel& channel, size_t code, double open) {
    if (code < brackets_.thresholds) {
      channel.weights.push_back({code, 1});
    } else {
      channel.constant = open;
    }
  };
  bound(piece.channels[1], brackets_.lower[piece.row], -kInfinity);
  bound(piece.channels[2], brackets_.upper[piece.row], kInfinity);
}

double ThresholdLikelihood::Differentiate(Piece& piece) const {
  const Jet<3> shift = sign_ * piece.Input<3>(0);
  return piece.SetResult(LogInterval(*link_, piece.Input<3>(1) + shift, piece.Input<3>(2) + shift));
}

void ThresholdLikelihood::DifferentiateBatch(PieceBatch& batch) const {
  using simd::Load;
  IntervalBlock block;
  for (size_t begin = 0; begin < batch.size; begin += kBlockRows) {
    const size_t rows = std::min(kBlockRows, batch.size - begin);
    const std::array in{&batch.inputs(0, begin), &batch.inputs(1, begin), &batch.inputs(2, begin)};
    for (size_t i = 0; i < rows; i += 2) {
      const simd::Pair shift = sign_ * Load(in[0] + i);
      simd::Store(&block.lower[i], Load(in[1] + i) + shift);
      simd::Store(&block.upper[i], Load(in[2] + i) + shift);
      simd::Store(&block.weights[i], simd::Splat(1));
    }
    block.Evaluate(*link_, sign_, rows);
    const auto write = [&](double factor, const BlockArray& source, double* target) {
      for (size_t i = 0; i < rows; i += 2)
        simd::Store(target + begin + i, factor * Load(&source[i]));
    };
    write(1, block.log_probability, batch.value.data());
    write(1, block.eta_gradient, batch.gradient.row(0));
    write(1, block.lower_terms.gradient, batch.gradient.row(1));
    write(1, block.upper_terms.gradient, batch.gradient.row(2));
    size_t entry = 0;
    for (const BlockArray* information :
         {&block.eta_information, &block.lower_terms.with_eta, &block.lower_terms.information,
          &block.upper_terms.with_eta, &block.between_bounds, &block.upper_terms.information}) {
      write(-1, *information, batch.hessian.row(entry++));
    }
  }
}

bool ThresholdLikelihood::Admits(const Vector& parameters) const {
  for (size_t k = 1; k < envelope_.size(); ++k) {
    if (envelope_[k] < k && !(parameters[k - 1] < parameters[k])) return false;
  }
  return true;
}

}  // namespace ogive
