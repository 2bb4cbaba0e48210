// Optimise for speed.
#include "likelihood/threshold_likelihood.h"

#include <algorithm>
#include <numeric>

#include "design/offset.h"
#include "likelihood/interval_block.h"
#include "likelihood/piece_batch.h"
#include "likelihood/threshold_kernel.h"
#include "numeric/simd_math.h"

namespace ogive {
namespace {

using simd::Load;
using simd::Pair;

// With one threshold, each entry needs the link at only one bound. False if some probability is
// too small for this, or some entry has no such bound.
[[gnu::noinline]] bool DifferentiateBinary(const Link& link, double sign, size_t begin, size_t rows,
                                           PieceBatch& batch) {
  const std::array in{&batch.inputs(0, begin), &batch.inputs(1, begin), &batch.inputs(2, begin)};
  BlockArray z;
  for (size_t i = 0; i < rows; i += 2) {
    const Pair lower = Load(in[1] + i);
    simd::Store(&z[i],
                simd::Select(lower == -kInfinity, Load(in[2] + i), lower) + sign * Load(in[0] + i));
  }
  if (rows % 2 != 0) z[rows] = 0;
  LinkBlock at;
  link.EvaluateBlock(z.data(), rows + rows % 2, at);
  const bool differentiate = batch.wants_derivatives;
  const size_t stride = batch.gradient.columns();
  double* const value = &batch.value[begin];
  double* const gradient = &batch.gradient(0, begin);
  double* const hessian = &batch.hessian(0, begin);
  simd::Mask sound = Pair{} == Pair{};
  for (size_t i = 0; i < rows; i += 2) {
    const simd::Mask below = Load(in[1] + i) == -kInfinity;
    const Pair p = simd::Select(below, Load(&at.cdf[i]), Load(&at.sf[i]));
    sound &= (p > 1e-280) & (Load(&z[i]) < kInfinity);
    simd::Store(value + i, simd::Log(p));
    if (!differentiate) continue;
    const Pair reciprocal = simd::kMath.one / simd::Select(below, p, -p);
    const Pair slope = Load(&at.pdf[i]) * reciprocal;
    const Pair bend = Load(&at.pdf_slope[i]) * reciprocal - slope * slope;
    simd::Store(gradient + i, sign * slope);
    simd::Store(gradient + stride + i, simd::Keep(~below, slope));
    simd::Store(gradient + 2 * stride + i, simd::Keep(below, slope));
    simd::Store(hessian + i, bend);
    simd::Store(hessian + stride + i, simd::Keep(~below, sign * bend));
    simd::Store(hessian + 2 * stride + i, simd::Keep(~below, bend));
    simd::Store(hessian + 3 * stride + i, simd::Keep(below, sign * bend));
    simd::Store(hessian + 4 * stride + i, Pair{});
    simd::Store(hessian + 5 * stride + i, simd::Keep(below, bend));
  }
  return sound[0] != 0 && sound[1] != 0;
}

}  // namespace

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
  IntervalBlock block;
  for (size_t begin = 0; begin < batch.size; begin += kBlockRows) {
    const size_t rows = std::min(kBlockRows, batch.size - begin);
    if (brackets_.thresholds == 1 && DifferentiateBinary(*link_, sign_, begin, rows, batch))
      continue;
    const std::array in{&batch.inputs(0, begin), &batch.inputs(1, begin), &batch.inputs(2, begin)};
    for (size_t i = 0; i < rows; i += 2) {
      const simd::Pair shift = sign_ * Load(in[0] + i);
      simd::Store(&block.lower[i], Load(in[1] + i) + shift);
      simd::Store(&block.upper[i], Load(in[2] + i) + shift);
      simd::Store(&block.weights[i], simd::Splat(1));
    }
    const auto write = [&](double factor, const BlockArray& source, double* target) {
      for (size_t i = 0; i < rows; i += 2)
        simd::Store(target + begin + i, factor * Load(&source[i]));
    };
    if (!batch.wants_derivatives) {
      block.EvaluateLogs(*link_, rows);
      write(1, block.log_probability, batch.value.data());
      continue;
    }
    block.Evaluate(*link_, sign_, rows);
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
