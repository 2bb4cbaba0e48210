// Optimise for speed.
#include "latent/quadrature_likelihood.h"

#include <cmath>

#include "numeric/random.h"

namespace ogive {

QuadratureLikelihood::QuadratureLikelihood(const RowLikelihood& rows,
                                           const RandomStructure& structure, bool marginal_entry)
    : MarginalLikelihood(rows, structure, marginal_entry) {
  for (const Part& part : parts()) integrators_.emplace_back(rows, structure, part.selection);
}

void QuadratureLikelihood::SetScheme(const Scheme& scheme) {
  const size_t dimension = structure().effects();
  scheme_ = scheme;
  rule_ = scheme.StandardRule(dimension);
  finer_rule_ = {};
  if (scheme.samples > 0 || scheme.points > 2 || scheme.uniform || !scheme.adaptive) return;
  finer_rule_ = dimension > 4 ? QuasiRandomNormal(128, dimension, 1)
                              : ProductRule(GaussHermite(dimension == 1 ? 5 : 3), dimension);
}

// Each level sees the quasi-random points reflected in its own way, so that their errors cancel
// across levels and do not add up.
const Rule& QuadratureLikelihood::RuleFor(size_t level) const {
  if (scheme_.samples == 0) return rule_;
  mirrored_rule_ = rule_;
  Random random(Scramble(scheme_.seed) + level);
  for (size_t j = 0; j < rule_.dimension(); ++j) {
    if (random.Below(2) == 0) continue;
    for (size_t k = 0; k < rule_.size(); ++k) mirrored_rule_.nodes(k, j) *= -1;
  }
  return mirrored_rule_;
}

double QuadratureLikelihood::Integrate(const Vector& parameters, const Request& request) const {
  double log_lik = 0;
  const Part* part = parts().data();
  for (LevelIntegrator& integrator : integrators_) {
    for (size_t level = 0; level < integrator.levels(); ++level) {
      if (!integrator.Bind(level, parameters)) continue;
      const double sign = part->sign * structure().WeightOf(level);
      log_lik += sign * IntegrateLevel(integrator, level, sign, request);
      if (!std::isfinite(log_lik)) return -kInfinity;
    }
    ++part;
  }
  return log_lik;
}

double QuadratureLikelihood::IntegrateLevel(LevelIntegrator& integrator, size_t level, double sign,
                                            const Request& request) const {
  if (!integrator.Adapt(scheme_, {})) return -kInfinity;
  ClusterIntegral& integral = integrator.integral();
  Depth depth = request.posteriors != nullptr ? Depth::kValue : request.depth();
  if (depth == Depth::kInformation && finer_rule_.size() > 0) {
    if (!std::isfinite(integrator.Integrate(scheme_, finer_rule_, depth))) return -kInfinity;
    integral.AddInformation(sign, integrator.conditional(), *request.information);
    depth = Depth::kGradient;
  }
  const Rule& rule = RuleFor(level);
  const double log_integral = integrator.Integrate(scheme_, rule, depth);
  if (!std::isfinite(log_integral)) return log_integral;
  if (request.posteriors != nullptr && sign > 0) {
    Posterior& posterior = request.posteriors->front();
    for (size_t k = 0; k < rule.size(); ++k)
      posterior.Add(level, integral.probabilities()[k], integrator.points().nodes.row(k));
    if (scheme_.is_laplace()) posterior.AddCovariance(level, integrator.ModeCovariance());
  }
  if (depth == Depth::kValue) return log_integral;
  if (depth == Depth::kInformation)
    integral.AddInformation(sign, integrator.conditional(), *request.information);

  // Differences of the gradient would magnify the jump where a correction is dropped.
  const double negligible = exact_curvature() ? 0 : 1e-6;
  const bool points_move = scheme_.adaptive && !scheme_.uniform;
  request.AddGradient(
      sign, integrator.conditional().cluster().parameters(),
      points_move ? integrator.ExactGradient(rule, negligible) : integral.gradient(), level);
  return log_integral;
}

}  // namespace ogive
