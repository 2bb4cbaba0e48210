#include "families/censored/vanishing_scale.h"

#include <algorithm>
#include <cmath>

#include "design/linear_predictors.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Beside the spread of the outcome, a sigma this small measures only rounding error.
constexpr double kLeastScale = 1e-9;
// A log sigma with a smaller variance than this is determined.
constexpr double kLooseVariance = 4;
constexpr size_t kScreenedRows = 1000;
// How many times sigma is divided by e.
constexpr int kShrinkings = 8;

// From every `stride`th row, a covariance that stays finite; empty if the likelihood is not
// concave.
std::optional<Matrix> RoughCovariance(const CensoredLikelihood& likelihood,
                                      const Vector& parameters, size_t stride) {
  BorderedMatrix information = likelihood.Shape();
  Piece piece;
  for (piece.row = 0; piece.row < likelihood.rows(); piece.row += stride) {
    for (piece.index = 0; piece.index < likelihood.CountPieces(piece.row); ++piece.index) {
      likelihood.Describe(piece);
      piece.ComputeInputs(parameters);
      likelihood.Differentiate(piece);
      piece.AddInformation(likelihood.weights()[piece.row], information);
    }
  }
  for (size_t j = 0; j < parameters.size(); ++j) information(j, j) += 1e-6;
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(information.corner));
  if (!factor) return {};
  return factor->Inverse();
}

// The scale parameter with the largest variance.
size_t Loosest(const Matrix& covariance, size_t first_scale) {
  size_t loosest = first_scale;
  for (size_t j = first_scale; j < covariance.rows(); ++j) {
    if (covariance(j, j) > covariance(loosest, loosest)) loosest = j;
  }
  return loosest;
}

// Whether the likelihood, at its best location, never falls as `step` is added to each row's log
// sigma again and again.
bool NeverFalls(CensoredData held, Vector location, const Vector& log_scale, const Vector& step) {
  held.scale.columns.clear();
  held.start = location;
  const CensoredLikelihood likelihood(held);
  double best = -kInfinity;
  for (int count = 0; count <= kShrinkings; ++count) {
    held.scale.offset = Moved(log_scale, count, step);
    if (!std::isfinite(likelihood.Evaluate(location, nullptr))) return false;
    Solution solution = MaximiseByNewton(likelihood, std::move(location), {});
    if (solution.log_lik < best - 1e-4) return false;
    best = std::max(best, solution.log_lik);
    location = std::move(solution.parameters);
  }
  return true;
}

}  // namespace

bool ScaleVanishes(const CensoredLikelihood& likelihood, Vector parameters) {
  const CensoredData& data = likelihood.data();
  if (data.scale.columns.empty()) return false;
  parameters.resize(data.start.size());
  const size_t first_scale = data.location.columns.size();
  const Vector log_scale = LinearPredictors(data.scale, &parameters[first_scale]);
  const double least = *std::min_element(log_scale.begin(), log_scale.end());
  if (least < std::log(kLeastScale * data.unit)) return true;

  // Most fits are cleared by a sample of their rows.
  std::optional<Matrix> covariance;
  for (const size_t stride : {likelihood.rows() / kScreenedRows + 1, size_t{1}}) {
    covariance = RoughCovariance(likelihood, parameters, stride);
    if (!covariance) continue;
    const size_t j = Loosest(*covariance, first_scale);
    if ((*covariance)(j, j) < kLooseVariance) return false;
  }

  const Vector location(parameters.data(), parameters.data() + first_scale);
  if (NeverFalls(data, location, log_scale, Vector(log_scale.size(), -1))) return true;
  if (!covariance || data.scale.columns.size() == 1) return false;
  const double* direction = covariance->row(Loosest(*covariance, first_scale)) + first_scale;
  Vector step(log_scale.size());
  data.scale.AddProduct(direction, step);
  const double largest = *std::max_element(
      step.begin(), step.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  return NeverFalls(data, location, log_scale, Moved(Vector(step.size()), -1 / largest, step));
}

}  // namespace ogive
