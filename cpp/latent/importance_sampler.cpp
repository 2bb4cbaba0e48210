// Optimise for speed.
#include "latent/importance_sampler.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace ogive {
namespace {

// A logistic law of this scale is close to the standard normal, but its heavier tails keep the
// weights bounded where a posterior is skewed.
constexpr double kLogisticScale = 0.62;

// Adds weight * x x'.
void AddSquare(double weight, const double* x, Matrix& total) {
  for (size_t j = 0; j < total.rows(); ++j) AddScaled(weight * x[j], x, total.row(j), total.rows());
}

}  // namespace

ImportanceSampler::ImportanceSampler(const RowLikelihood& rows, const RowLikelihood& complete,
                                     const RandomStructure& structure, bool uniform, bool adapted)
    : dimension_(structure.effects()),
      scheme_{.adaptive = adapted, .uniform = uniform},
      levels_(rows, structure, Cluster::Selection::kAll),
      conditional_(complete, structure) {}

// A Latin hypercube in mirrored pairs: each coordinate has one draw in each of `draws` strata.
void ImportanceSampler::DrawStandard(size_t draws, Random& random) {
  standard_.nodes.Reset(draws, dimension_);
  standard_.log_weights.assign(draws, 0);
  std::vector<int> strata(draws / 2);
  std::iota(strata.begin(), strata.end(), 0);
  for (size_t j = 0; j < dimension_; ++j) {
    for (size_t k = strata.size(); k-- > 0;) {
      std::swap(strata[k], strata[random.Below(static_cast<int>(k) + 1)]);
      const double p = (strata[k] + random.Uniform()) / static_cast<double>(draws);
      double x = 2 * p - 1;
      if (!scheme_.uniform && !scheme_.adaptive) {
        x = NormalQuantile(p);
      } else if (!scheme_.uniform) {
        x = kLogisticScale * std::log(p / (1 - p));
        standard_.log_weights[2 * k] -= x * x / 2 + std::log(p * (1 - p));
      }
      standard_.nodes(2 * k, j) = random.Below(2) == 0 ? x : -x;
      standard_.nodes(2 * k + 1, j) = -standard_.nodes(2 * k, j);
      standard_.log_weights[2 * k + 1] = standard_.log_weights[2 * k];
    }
  }
  if (!scheme_.uniform && scheme_.adaptive) MatchMoments();
}

// Gives the weighted draws exactly unit covariance. For a large level Louis's formula is a small
// difference of large terms, which would otherwise drown in Monte Carlo error.
void ImportanceSampler::MatchMoments() {
  Vector weights = standard_.log_weights;
  Normalise(weights);
  Matrix covariance(dimension_, dimension_);
  for (size_t k = 0; k < weights.size(); ++k)
    AddSquare(weights[k], standard_.nodes.row(k), covariance);
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(covariance));
  if (!factor) return;
  const Matrix whitening = factor->InverseLower();
  for (size_t k = 0; k < weights.size(); ++k) {
    double* x = standard_.nodes.row(k);
    for (size_t j = dimension_; j-- > 0;) x[j] = Dot(whitening.row(j), x, j + 1);
  }
}

Matrix ImportanceSampler::Expect(const Vector& parameters, size_t draws, Random& random, bool louis,
                                 Derivatives& total, std::vector<Rule>* kept) {
  if (kept != nullptr) kept->assign(levels_.levels(), {});
  InformationBuilder builder(total.information);
  Matrix moments(dimension_, dimension_);
  const double share = 1 / static_cast<double>(levels_.levels());
  for (size_t level = 0; level < levels_.levels(); ++level) {
    if (!levels_.Bind(level, parameters) || !levels_.Adapt(scheme_, {})) continue;
    DrawStandard(draws, random);
    const Rule& points = levels_.Place(scheme_, standard_);
    const Cluster& cluster = levels_.conditional().cluster();
    conditional_.Bind(cluster, parameters);
    if (!std::isfinite(integral_.Run(conditional_, points, Depth::kInformation))) continue;
    for (size_t j = 0; j < cluster.parameters().size(); ++j)
      total.gradient[cluster.parameters()[j]] += integral_.gradient()[j];
    if (louis) {
      integral_.AddInformation(1, conditional_, builder);
    } else {
      integral_.AddCompleteInformation(1, conditional_, total.information);
    }
    for (size_t k = 0; k < draws; ++k)
      AddSquare(share * integral_.probabilities()[k], points.nodes.row(k), moments);
    if (kept == nullptr) continue;
    (*kept)[level] = {points.nodes, integral_.probabilities()};
    for (double& weight : (*kept)[level].log_weights) weight = std::log(weight);
  }
  if (louis) builder.Finish();
  return moments;
}

double ImportanceSampler::Average(const Vector& parameters, const std::vector<Rule>& kept,
                                  Derivatives* total) {
  if (total != nullptr) total->Clear();
  double mean = 0;
  for (size_t level = 0; level < kept.size(); ++level) {
    if (kept[level].size() == 0 || !levels_.Bind(level, parameters)) continue;
    const Cluster& cluster = levels_.conditional().cluster();
    conditional_.Bind(cluster, parameters);
    mean += integral_.Average(conditional_, kept[level],
                              total != nullptr ? Depth::kInformation : Depth::kValue);
    if (!std::isfinite(mean)) return -kInfinity;
    if (total == nullptr) continue;
    for (size_t j = 0; j < cluster.parameters().size(); ++j)
      total->gradient[cluster.parameters()[j]] += integral_.gradient()[j];
    integral_.AddCompleteInformation(1, conditional_, total->information);
  }
  return mean;
}

}  // namespace ogive
