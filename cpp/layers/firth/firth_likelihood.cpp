// Optimise for balance.
#include "layers/firth/firth_likelihood.h"

#include <cmath>

#include "likelihood/category_sums.h"
#include "likelihood/expected_information.h"
#include "likelihood/whole_row.h"

namespace ogive {
namespace {

// M, as a lower triangle by rows.
void CovaryChannels(const std::vector<Channel>& channels, const Matrix& covariance, Vector& out) {
  out.clear();
  for (size_t c = 0; c < channels.size(); ++c) {
    for (size_t d = 0; d <= c; ++d) {
      double sum = 0;
      for (const auto& [i, left] : channels[c].weights) {
        const double* row = covariance.row(i);
        for (const auto& [j, right] : channels[d].weights) sum += left * row[j] * right;
      }
      out.push_back(sum);
    }
  }
}

// out = S x, for a symmetric S given as a lower triangle by rows.
void MultiplySymmetric(const Vector& triangle, const Vector& x, Vector& out) {
  out.resize(x.size());
  for (size_t c = 0; c < x.size(); ++c) {
    const double* row = &triangle[c * (c + 1) / 2];
    out[c] = Dot(row, x.data(), c + 1);
    AddScaled(x[c], row, out.data(), c);
  }
}

void Differentiate(const CategoricalLikelihood& likelihood, const Vector& parameters,
                   const Matrix& covariance, Derivatives& total) {
  if (const ThresholdLikelihood* plain = likelihood.plain()) {
    return SumOverCategories(*plain, parameters, &covariance, total);
  }
  total.Clear();
  const size_t categories = likelihood.response().categories();
  // In a saturated model the terms in g' M g add up to half a count for every category but one.
  const double to_all_categories = 1 + 1 / static_cast<double>(categories - 1);
  Vector spread;
  Vector moved;
  Vector bent;
  for (WholeRow row(likelihood, parameters); row.Next(); row.AddTo(total)) {
    const Piece& piece = row.piece();
    CovaryChannels(piece.channels, covariance, spread);
    for (size_t k = 0; k < categories; ++k) {
      const double probability = std::exp(row.Differentiate(CategoryRange::Only(k), true));
      if (row.observed().Contains(k)) {
        row.AddToGradient(1, piece.gradient);
        row.AddToHessian(1);
      }
      if (!(probability > 0)) continue;
      MultiplySymmetric(spread, piece.gradient, moved);
      MultiplySymmetric(piece.hessian, moved, bent);
      const double added_count = probability * Dot(piece.gradient, moved) / 2;
      row.AddToGradient(added_count, piece.gradient);
      row.AddToGradient(probability, bent);
      row.AddToHessian(added_count * to_all_categories);
    }
  }
}

}  // namespace

BorderedMatrix FirthLikelihood::Shape() const { return DenseShape(likelihood_); }

double FirthLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  double value = likelihood_.Evaluate(parameters, nullptr);
  if (!std::isfinite(value)) return -kInfinity;
  const auto factor = Cholesky::Of(ExpectedDerivatives(likelihood_, parameters).information.corner);
  if (!factor) return -kInfinity;
  for (size_t j = 0; j < parameters.size(); ++j) value += std::log(factor->lower()(j, j));
  if (derivatives != nullptr) {
    Differentiate(likelihood_, parameters, factor->Inverse(), *derivatives);
  }
  return value;
}

}  // namespace ogive
