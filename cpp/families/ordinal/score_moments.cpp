// Optimise for balance.
#include "families/ordinal/score_moments.h"

#include <cmath>

#include "likelihood/whole_row.h"

namespace ogive {
namespace {

// A quadratic form in the parameters, as one in a piece's channels.
void Restrict(const Matrix& form, const Piece& piece, Matrix& out) {
  const std::vector<Channel>& channels = piece.channels;
  out.Reset(channels.size(), channels.size());
  for (size_t c = 0; c < channels.size(); ++c) {
    for (size_t d = 0; d <= c; ++d) {
      double sum = 0;
      for (const auto& [i, left] : channels[c].weights) {
        for (const auto& [j, right] : channels[d].weights) sum += left * form(i, j) * right;
      }
      out(c, d) = out(d, c) = sum;
    }
  }
}

double ValueOf(const Matrix& form, const Vector& at) {
  double sum = 0;
  for (size_t c = 0; c < at.size(); ++c) sum += at[c] * Dot(form.row(c), at.data(), at.size());
  return sum;
}

}  // namespace

Matrix ImpliedScoreMoments(const OrdinalLikelihood& criterion, const OrdinalLikelihood& model,
                           const Vector& parameters, const Matrix* metric) {
  Derivatives total(DenseShape(criterion));
  WholeRow law(model, parameters);
  Matrix own_metric;
  for (WholeRow row(criterion, parameters); row.Next() && law.Next(); row.AddTo(total)) {
    if (metric != nullptr) Restrict(*metric, row.piece(), own_metric);
    for (size_t k = 0; k < model.response().categories(); ++k) {
      const CategoryRange cell = CategoryRange::Only(k);
      const double probability = std::exp(law.Differentiate(cell, /*curvature=*/false));
      // Where curves cross, a cell has no probability.
      if (!(probability > 0)) continue;
      row.Differentiate(cell, /*curvature=*/false);
      const Vector& score = row.piece().gradient;
      const double factor = metric != nullptr ? ValueOf(own_metric, score) : 1;
      row.AddOuterToHessian(-probability * factor, score);
    }
  }
  return std::move(total.information.corner);
}

}  // namespace ogive
