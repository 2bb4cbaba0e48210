// Optimise for balance.
#include "families/censored/censored_likelihood.h"

namespace ogive {
namespace {

BlockArray LinearPredictors(const DesignMatrix& design, const double* slopes, size_t begin,
                            ColumnBlock& block) {
  BlockArray values{};
  block.View(design.columns, begin, design.rows);
  for (size_t i = 0; i < block.rows(); ++i) values[i] = design.OffsetAt(begin + i);
  block.AddProduct(slopes, block.columns(), values.data());
  return values;
}

}  // namespace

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

double CensoredLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (derivatives != nullptr) derivatives->Clear();
  const size_t first_scale = data_.location.columns.size();
  ColumnBlock location(first_scale);
  ColumnBlock scale(data_.scale.columns.size());
  double log_lik = 0;
  for (size_t begin = 0; begin < rows(); begin += kBlockRows) {
    const BlockArray eta = LinearPredictors(data_.location, parameters.data(), begin, location);
    const BlockArray log_sigma =
        LinearPredictors(data_.scale, parameters.data() + first_scale, begin, scale);
    std::array<BlockArray, 2> scores{};
    std::array<BlockArray, Row::kEntries> information{};
    for (size_t i = 0; i < location.rows(); ++i) {
      const std::array inputs{eta[i], log_sigma[i]};
      const Row centre = Row::Input(inputs.data(), 0);
      const Row spread = Row::Input(inputs.data(), 1);
      Row row = Contribution(begin + i, centre, spread);
      if (enters_late(begin + i)) row = row + Entry(begin + i, centre, spread);
      row = data_.weights[begin + i] * row;
      log_lik += row.value;
      for (size_t c = 0; c < scores.size(); ++c) scores[c][i] = row.gradient[c];
      for (size_t c = 0; c < information.size(); ++c) information[c][i] = -row.hessian[c];
    }
    if (!std::isfinite(log_lik)) return -kInfinity;
    if (derivatives == nullptr) continue;
    Matrix& corner = derivatives->information.corner;
    location.AddTransposedProduct(scores[0].data(), derivatives->gradient.data());
    scale.AddTransposedProduct(scores[1].data(), derivatives->gradient.data() + first_scale);
    location.AddCrossProduct(information[0].data(), corner);
    scale.AddCrossProduct(information[2].data(), corner, first_scale);
    for (size_t j = 0; j < scale.columns(); ++j) {
      BlockArray mixed = information[1];
      for (size_t i = 0; i < scale.rows(); ++i) mixed[i] *= scale.column(j)[i];
      location.AddTransposedProduct(mixed.data(), corner.row(first_scale + j));
    }
  }
  return log_lik;
}

}  // namespace ogive
