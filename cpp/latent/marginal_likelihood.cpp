// Optimise for speed.
#include "latent/marginal_likelihood.h"

#include <cmath>

#include "latent/crossed_likelihood.h"
#include "latent/nested_likelihood.h"
#include "latent/quadrature_likelihood.h"

namespace ogive {

void Posterior::Add(size_t level, double probability, const double* effects) {
  const size_t size = means.columns();
  AddScaled(probability, effects, means.row(level), size);
  for (size_t j = 0; j < size; ++j)
    AddScaled(probability * effects[j], effects, products.row(level) + j * size, size);
}

void Posterior::AddCovariance(size_t level, const Matrix& covariance) {
  AddScaled(1, covariance.row(0), products.row(level), products.columns());
}

Matrix Posterior::Covariance(size_t level) const {
  const size_t size = means.columns();
  Matrix covariance(size, size, Vector(products.row(level), products.row(level) + size * size));
  for (size_t j = 0; j < size; ++j)
    AddScaled(-means(level, j), means.row(level), covariance.row(j), size);
  return covariance;
}

void MarginalLikelihood::Request::AddGradient(double scale, const std::vector<size_t>& parameters,
                                              const Vector& local, size_t unit) const {
  for (size_t j = 0; j < local.size(); ++j) (*gradient)[parameters[j]] += scale * local[j];
  if (scores == nullptr) return;
  if (scores->size() <= unit) scores->resize(unit + 1);
  for (size_t j = 0; j < local.size(); ++j)
    (*scores)[unit].push_back({parameters[j], scale * local[j]});
}

MarginalLikelihood::MarginalLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                                       bool marginal_entry)
    : rows_(rows),
      structure_(structure),
      parts_{{Cluster::Selection::kAll, 1}},
      shape_(InformationBuilder::Shape(rows.Shape(), structure.loadings.size())) {
  if (marginal_entry)
    parts_ = {{Cluster::Selection::kWithoutEntry, 1}, {Cluster::Selection::kEntrySurvival, -1}};
}

BorderedMatrix MarginalLikelihood::Shape() const { return shape_; }

Vector MarginalLikelihood::Start() const {
  Vector start = rows_.Start();
  start.insert(start.end(), structure_.start.begin(), structure_.start.end());
  return start;
}

double MarginalLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (!rows_.Admits(parameters)) return -kInfinity;
  if (derivatives == nullptr) return Integrate(parameters, {});
  *derivatives = Derivatives(shape_);
  InformationBuilder builder(derivatives->information);
  const double log_lik = Integrate(parameters, {&derivatives->gradient, &builder});
  if (!std::isfinite(log_lik)) return -kInfinity;
  builder.Finish();
  const bool all = exact_curvature_ && shape_.band.size() <= InformationBuilder::kMostDense;
  DifferenceInformation(parameters, all ? 0 : FirstDifferenced(), *derivatives);
  for (size_t j = structure_.first_loading; j < parameters.size(); ++j)
    derivatives->information(j, j) += damping();
  return log_lik;
}

// One side is enough to steer by.
void MarginalLikelihood::DifferenceInformation(const Vector& parameters, size_t first,
                                               Derivatives& derivatives) const {
  constexpr double kStep = 1e-5;
  const size_t size = parameters.size();
  const auto gradient_at = [&](size_t j, double move, Vector& gradient) {
    Vector moved = parameters;
    moved[j] += move;
    gradient.assign(size, 0);
    return rows_.Admits(moved) && std::isfinite(Integrate(moved, {&gradient}));
  };
  Vector before = derivatives.gradient;
  Vector after;
  for (size_t j = first; j < size; ++j) {
    // At the edge of what is possible, the analytic entries stay.
    if (exact_curvature_ && !gradient_at(j, -kStep, before)) continue;
    if (!gradient_at(j, kStep, after)) continue;
    for (size_t k = 0; k <= j; ++k) {
      derivatives.information(j, k) =
          (before[k] - after[k]) / (exact_curvature_ ? 2 * kStep : kStep);
    }
  }
}

std::vector<Posterior> MarginalLikelihood::Posteriors(const Vector& parameters) const {
  std::vector<Posterior> posteriors;
  for (const GroupingFactor& factor : structure_.factors)
    posteriors.emplace_back(factor.groups.size(), factor.effects.size);
  Vector gradient(parameters.size());
  Integrate(parameters, {.gradient = &gradient, .posteriors = &posteriors});
  return posteriors;
}

std::vector<SparseVector> MarginalLikelihood::ClusterScores(const Vector& parameters) const {
  std::vector<SparseVector> scores;
  Vector gradient(parameters.size());
  Integrate(parameters, {.gradient = &gradient, .scores = &scores});
  for (SparseVector& score : scores) score = Merged(std::move(score));
  return scores;
}

std::unique_ptr<MarginalLikelihood> MakeMarginalLikelihood(const RowLikelihood& rows,
                                                           const RandomStructure& structure,
                                                           const Scheme& scheme,
                                                           bool marginal_entry) {
  std::unique_ptr<MarginalLikelihood> likelihood;
  if (structure.factors.size() == 1) {
    likelihood = std::make_unique<QuadratureLikelihood>(rows, structure, marginal_entry);
  } else if (scheme.is_laplace()) {
    likelihood = std::make_unique<CrossedLikelihood>(rows, structure, marginal_entry);
  } else {
    likelihood = std::make_unique<NestedLikelihood>(rows, structure, marginal_entry);
  }
  likelihood->SetScheme(scheme);
  return likelihood;
}

}  // namespace ogive
