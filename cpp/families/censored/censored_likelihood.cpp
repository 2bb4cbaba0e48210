// Optimise for balance.
#include "families/censored/censored_likelihood.h"

namespace ogive {

CensoredLikelihood::Row CensoredLikelihood::Contribution(size_t row, const Row& eta,
                                                         const Row& log_sigma) const {
  const CensoredOutcome& outcome = data_.outcome;
  const Row precision = Exp(-log_sigma);
  const auto standardised = [&](double y) {
    return std::isinf(y) ? Row(y) : (y - eta) * precision;
  };
  const Row lower = standardised(outcome.lower[row]);
  if (!outcome.is_exact(row))
    return LogInterval(*data_.link, lower, standardised(outcome.upper[row]));
  // The density is of y itself, so that fits with and without logs can be compared.
  Row density = Chain(data_.link->LogPdf(lower.value), lower) - log_sigma;
  if (outcome.logged) density.value -= outcome.lower[row];
  return density;
}

CensoredLikelihood::Row CensoredLikelihood::Entry(size_t row, const Row& eta,
                                                  const Row& log_sigma) const {
  const Row z = (data_.outcome.entry[row] - eta) * Exp(-log_sigma);
  return -Chain(data_.link->LogSf(z.value), z);
}

void CensoredLikelihood::Describe(Piece& piece) const {
  piece.Reset(2);
  piece.channels[0].constant = data_.location.OffsetAt(piece.row);
  data_.location.AppendRow(piece.row, 0, piece.channels[0].weights);
  piece.channels[1].constant = data_.scale.OffsetAt(piece.row);
  data_.scale.AppendRow(piece.row, data_.location.columns.size(), piece.channels[1].weights);
}

double CensoredLikelihood::Differentiate(Piece& piece) const {
  const Row eta = piece.Input<2>(0);
  const Row log_sigma = piece.Input<2>(1);
  return piece.SetResult(piece.index == 0 ? Contribution(piece.row, eta, log_sigma)
                                          : Entry(piece.row, eta, log_sigma));
}

}  // namespace ogive
