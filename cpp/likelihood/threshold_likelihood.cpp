#include "likelihood/threshold_likelihood.h"

#include <algorithm>
#include <numeric>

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
  const double mean_offset =
      design_.offset.empty() ? 0 : Dot(design_.offset, weights_) / total_weight();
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

bool ThresholdLikelihood::Admits(const Vector& parameters) const {
  for (size_t k = 1; k < envelope_.size(); ++k) {
    if (envelope_[k] < k && !(parameters[k - 1] < parameters[k])) return false;
  }
  return true;
}

}  // namespace ogive
