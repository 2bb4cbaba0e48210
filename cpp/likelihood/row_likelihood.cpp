// Optimise for speed.
#include "likelihood/row_likelihood.h"

#include <cmath>

#include "likelihood/piece_batch.h"

namespace ogive {

void Piece::Reset(size_t count) {
  channels.resize(count);
  for (Channel& channel : channels) {
    channel.constant = 0;
    channel.weights.clear();
  }
}

void Piece::ComputeInputs(const Vector& parameters) {
  inputs.resize(channels.size());
  for (size_t c = 0; c < channels.size(); ++c) {
    inputs[c] = channels[c].constant + Dot(channels[c].weights, parameters);
  }
}

void Piece::AddGradient(double weight, Vector& total) const {
  for (size_t c = 0; c < channels.size(); ++c) {
    for (const auto& [j, value] : channels[c].weights) total[j] += weight * gradient[c] * value;
  }
}

void Piece::AddInformation(double weight, BorderedMatrix& total) const {
  const double* entry = hessian.data();
  for (size_t c = 0; c < channels.size(); ++c) {
    for (size_t d = 0; d <= c; ++d, ++entry) {
      // Skipping zeros also keeps channels that never meet out of each other's envelope.
      if (*entry == 0) continue;
      if (c == d) {
        total.AddOuter(-weight * *entry, channels[c].weights);
      } else {
        total.AddSymmetrised(-weight * *entry, channels[c].weights, channels[d].weights);
      }
    }
  }
}

void RowLikelihood::DifferentiateBatch(PieceBatch& batch) const {
  Piece piece;
  for (size_t e = 0; e < batch.size; ++e) {
    const PieceId& id = batch.pieces[e % batch.pieces.size()];
    piece.row = id.row;
    piece.index = id.index;
    piece.channels.resize(id.channels);
    piece.inputs.resize(id.channels);
    for (size_t c = 0; c < id.channels; ++c) piece.inputs[c] = batch.inputs(c, e);
    batch.value[e] = Differentiate(piece);
    const bool possible = std::isfinite(batch.value[e]);
    for (size_t c = 0; c < batch.gradient.rows(); ++c) {
      batch.gradient(c, e) = possible && c < id.channels ? piece.gradient[c] : 0;
    }
    for (size_t k = 0, used = PieceBatch::Pairing(id.channels, 0); k < batch.hessian.rows(); ++k) {
      batch.hessian(k, e) = possible && k < used ? piece.hessian[k] : 0;
    }
  }
}

double RowLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (!Admits(parameters)) return -kInfinity;
  if (derivatives != nullptr) derivatives->Clear();
  const Vector& row_weights = weights();
  double log_lik = 0;
  Piece piece;
  for (piece.row = 0; piece.row < row_weights.size(); ++piece.row) {
    const double weight = row_weights[piece.row];
    const size_t pieces = CountPieces(piece.row);
    for (piece.index = 0; piece.index < pieces; ++piece.index) {
      Describe(piece);
      piece.ComputeInputs(parameters);
      log_lik += weight * Differentiate(piece);
      if (!std::isfinite(log_lik)) return -kInfinity;
      if (derivatives == nullptr) continue;
      piece.AddGradient(weight, derivatives->gradient);
      piece.AddInformation(weight, derivatives->information);
    }
  }
  return log_lik;
}

}  // namespace ogive
