// Optimise for balance.
#include "analysis/checks/influence.h"

#include "core/limits.h"
#include "numeric/dense_algebra.h"

namespace ogive {
namespace {

// The inverse of the information times each coefficient's gradient, as a column. The terms are
// those of covariance.h.
Matrix Directions(const Model& model, const Solution& solution,
                  const std::vector<Coefficient>& coefficients) {
  const std::optional<Covariance> bread = model.Bread(solution);
  if (!bread) {
    Fail(kBadValue, "These residuals need the covariance of the estimates, which this fit lacks. ",
         "Its warnings say why.");
  }
  const Matrix& regression = bread->regression();
  const size_t banded = regression.rows();
  const size_t dense = regression.columns();
  const size_t width = coefficients.size();
  if (static_cast<double>(banded + dense) * static_cast<double>(width) > limits::kPredictionCells)
    Fail(kTooLarge, "With ", width, " coefficients, these residuals are too large to hold.");
  Matrix directions(banded + dense, width);
  Matrix net(dense, width);
  for (size_t c = 0; c < width; ++c) {
    for (const auto& [index, value] : coefficients[c].estimate.gradient) {
      (index < banded ? directions(index, c) : net(index - banded, c)) += value;
      for (size_t j = 0; j < dense && index < banded; ++j)
        net(j, c) -= value * regression(index, j);
    }
  }
  bread->precision().Forward(directions.row(0), width);
  bread->precision().Backward(directions.row(0), width);
  for (size_t i = 0; i < dense; ++i) {
    for (size_t j = 0; j < dense; ++j)
      AddScaled(bread->dense()(i, j), net.row(j), directions.row(banded + i), width);
  }
  for (size_t k = 0; k < banded; ++k) {
    for (size_t j = 0; j < dense; ++j)
      AddScaled(-regression(k, j), directions.row(banded + j), directions.row(k), width);
  }
  return directions;
}

Matrix CovarianceAlong(const Matrix& directions, const std::vector<Coefficient>& coefficients) {
  Matrix covariance(coefficients.size(), coefficients.size());
  for (size_t c = 0; c < coefficients.size(); ++c) {
    for (const auto& [index, value] : coefficients[c].estimate.gradient)
      AddScaled(value, directions.row(index), covariance.row(c), coefficients.size());
  }
  return covariance;
}

// What turns a score in the model's own parameters into one in the slopes.
Matrix ToSlopes(const Model& model, const Solution& solution, const std::vector<Coefficient>& all) {
  const std::vector<size_t> slopes = FindSlopes(all);
  const Matrix directions = Directions(model, solution, all);
  const std::optional<Cholesky> factor = Cholesky::Of(CovarianceAlong(directions, all));
  if (!factor) {
    Fail(kBadValue, "The coefficients are too closely tied for each to have a score of its own. ",
         "Use type \"dfbeta\", or centre the predictors.");
  }
  const Matrix information = factor->Inverse();
  Matrix map(directions.rows(), slopes.size());
  for (size_t k = 0; k < map.rows(); ++k) {
    for (size_t j = 0; j < slopes.size(); ++j)
      map(k, j) = Dot(directions.row(k), information.row(slopes[j]), all.size());
  }
  return map;
}

}  // namespace

std::vector<size_t> FindSlopes(const std::vector<Coefficient>& coefficients) {
  return RowsWhere(coefficients.size(),
                   [&](size_t c) { return !coefficients[c].formula_term.empty(); });
}

Matrix ModelCovariance(const Model& model, const Solution& solution,
                       const std::vector<Coefficient>& coefficients) {
  return CovarianceAlong(Directions(model, solution, coefficients), coefficients);
}

Matrix FindInfluence(const Model& model, const Solution& solution, bool is_dfbeta,
                     ModelInput& input) {
  const Vector& parameters = solution.parameters;
  std::vector<Coefficient> coefficients = model.Coefficients(parameters);
  if (is_dfbeta)
    std::erase_if(coefficients, [](const Coefficient& one) { return one.formula_term.empty(); });
  const Matrix map = (is_dfbeta ? Directions : ToSlopes)(model, solution, coefficients);
  const size_t width = map.columns();

  const auto& other_equations = model.algorithm().scores;
  const Scores scores = other_equations ? other_equations(parameters) : model.ScoresAt(parameters);
  const Vector& weights = input.frame.weights();
  Matrix pieces(scores.ties != nullptr ? scores.copies.size() : weights.size(), width);
  SparseVector score;
  for (size_t piece = 0; piece < pieces.rows(); ++piece) {
    score.clear();
    scores.append(piece, score);
    for (const auto& [index, value] : score)
      AddScaled(value, map.row(index), pieces.row(piece), width);
  }
  if (scores.ties == nullptr) return pieces;

  const Codes& ties = *scores.ties;
  Vector sizes(pieces.rows());
  for (size_t row = 0; row < ties.size(); ++row) sizes[ties[row]] += weights[row];
  Matrix shares(ties.size(), width);
  for (size_t row = 0; row < ties.size(); ++row) {
    const size_t piece = ties[row];
    AddScaled(scores.copies[piece] / sizes[piece], pieces.row(piece), shares.row(row), width);
  }
  return shares;
}

}  // namespace ogive
