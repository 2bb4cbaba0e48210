// Optimise for speed.
#include "layers/missing/missing_rows.h"

#include <algorithm>

#include "likelihood/piece_batch.h"

namespace ogive {
namespace {

// As many entries as a dense band of 2,000 steps has.
constexpr size_t kMostInEnvelope = 2000000;

std::vector<bool> FindIncomplete(const CovariateChain& chain, size_t rows) {
  std::vector<bool> incomplete(rows);
  for (const Covariate& covariate : chain.covariates) {
    for (size_t row = 0; row < rows; ++row) {
      if (std::isnan(covariate.values[row])) incomplete[row] = true;
    }
  }
  return incomplete;
}

// The chain rule for a piece's Hessian, into a lower triangle.
void AddCurvature(const Piece& piece, double weight, Vector& hessian) {
  const double* entry = piece.hessian.data();
  for (size_t c = 0; c < piece.channels.size(); ++c) {
    for (size_t d = 0; d <= c; ++d, ++entry) {
      const double half = (c == d ? weight / 2 : weight) * *entry;
      for (const auto [j, left] : piece.channels[c].weights) {
        for (const auto [k, right] : piece.channels[d].weights)
          hessian[PieceBatch::Pairing(j, k)] += (j == k ? 2 * half : half) * left * right;
      }
    }
  }
}

void AddOuter(double weight, const Vector& slopes, Vector& hessian) {
  double* entry = hessian.data();
  for (size_t c = 0; c < slopes.size(); ++c) {
    for (size_t d = 0; d <= c; ++d) *entry++ += weight * slopes[c] * slopes[d];
  }
}

}  // namespace

MissingRows::MissingRows(const RowLikelihood& outcome, const CovariateChain& chain, size_t fineness,
                         Vector start)
    : outcome_(outcome),
      chain_(chain),
      incomplete_(FindIncomplete(chain, outcome.rows())),
      start_(std::move(start)),
      quadrature_(fineness),
      shape_(FindShape()) {}

// An average ties together all the thresholds of its row, such as those of an entry and an exit.
BorderedMatrix MissingRows::FindShape() const {
  const BorderedMatrix plain = outcome_.Shape();
  std::vector<size_t> first(plain.band.size());
  for (size_t j = 0; j < first.size(); ++j) first[j] = plain.band.first(j);
  std::vector<size_t> touched;
  for (size_t row = 0; row < incomplete_.size(); ++row) {
    if (!incomplete_[row]) continue;
    Bind(row);
    touched.clear();
    for (const Channel& channel : channels_) {
      for (const SparseEntry& entry : channel.weights) {
        if (entry.index < first.size()) touched.push_back(entry.index);
      }
    }
    std::sort(touched.begin(), touched.end());
    for (const size_t j : touched) first[j] = std::min(first[j], touched.front());
  }
  size_t entries = 0;
  for (size_t j = 0; j < first.size() && entries <= kMostInEnvelope; ++j) entries += j - first[j];
  if (entries > kMostInEnvelope) {
    Fail(
        kTooLarge, "Rows with missing covariates tie together too many of the ", first.size(),
        " steps of this model. Group the outcome more coarsely, or set \"missing\" to \"impute\".");
  }
  return {EnvelopeMatrix(first), plain.corner.rows() + chain_.end() - chain_.first()};
}

void MissingRows::Bind(size_t row) const {
  if (!channels_.empty() && row_.row() == row) return;
  row_.Bind(row, /*with_outcome=*/incomplete_[row]);
  row_.Condense(channels_);
}

void MissingRows::Describe(Piece& piece) const {
  if (IsOutcomePiece(piece)) return outcome_.Describe(piece);
  Bind(piece.row);
  piece.channels = channels_;
}

// By Louis's identity, the Hessian is the mean of the completions' plus the variance of their
// scores.
double MissingRows::Differentiate(Piece& piece) const {
  if (IsOutcomePiece(piece)) return outcome_.Differentiate(piece);
  Bind(piece.row);
  inputs_ = piece.inputs;
  const size_t size = inputs_.size();
  piece.gradient.assign(size, 0);
  piece.hessian.assign(PieceBatch::Pairing(size, 0), 0);
  const double log_lik = quadrature_.Complete(row_, completions_);
  if (!std::isfinite(log_lik)) return -kInfinity;
  for (size_t k = 0; k < completions_.weights.size(); ++k) {
    const double probability = completions_.weights[k];
    if (probability < Completions::kNegligible) continue;
    row_.Evaluate(&completions_.values[k * row_.known().size()]);
    score_.assign(size, 0);
    for (const Piece& part : row_.pieces()) {
      part.AddGradient(1, score_);
      AddCurvature(part, probability, piece.hessian);
    }
    AddScaled(probability, score_.data(), piece.gradient.data(), size);
    if (incomplete_[piece.row]) AddOuter(probability, score_, piece.hessian);
  }
  if (incomplete_[piece.row]) AddOuter(-1, piece.gradient, piece.hessian);
  return log_lik;
}

// It takes all the copies of a piece together, so that its row is bound once.
void MissingRows::DifferentiateBatch(PieceBatch& batch) const {
  Piece piece;
  for (size_t i = 0; i < batch.pieces.size(); ++i) {
    const PieceId& id = batch.pieces[i];
    piece.row = id.row;
    piece.index = id.index;
    piece.channels.resize(id.channels);
    piece.inputs.assign(id.channels, kNaN);
    // The covariates of a complete row do not feel the shifts.
    const size_t felt = incomplete_[id.row] || IsOutcomePiece(piece) ? 0 : chain_.locations;
    double value = 0;
    for (size_t e = i; e < batch.size; e += batch.pieces.size()) {
      bool moved = false;
      for (size_t c = 0; c < id.channels; ++c) {
        moved |= c >= felt && piece.inputs[c] != batch.inputs(c, e);
        piece.inputs[c] = batch.inputs(c, e);
      }
      if (moved) value = Differentiate(piece);
      batch.value[e] = value;
      const size_t used = std::isfinite(value) ? id.channels : 0;
      for (size_t c = 0; c < batch.gradient.rows(); ++c)
        batch.gradient(c, e) = c < used ? piece.gradient[c] : 0;
      for (size_t k = 0, pairs = PieceBatch::Pairing(used, 0); k < batch.hessian.rows(); ++k)
        batch.hessian(k, e) = k < pairs ? piece.hessian[k] : 0;
    }
  }
}

}  // namespace ogive
