// Optimise for speed.
#include "latent/crossed_likelihood.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ogive {

CrossedLikelihood::CrossedLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                                     bool marginal_entry)
    : MarginalLikelihood(rows, structure, marginal_entry) {
  Codes all(rows.rows());
  std::iota(all.begin(), all.end(), 0);
  for (const Part& part : parts()) integrals_.emplace_back(rows, structure, all, part);
}

double CrossedLikelihood::Integrate(const Vector& parameters, const Request& request) const {
  double log_lik = 0;
  for (Integral& integral : integrals_) {
    auto& [sign, cluster, space, conditional, mode] = integral;
    conditional.Bind(cluster, parameters);
    const double height = mode_finder_.Find(conditional, space, mode);
    if (!std::isfinite(height)) {
      std::fill(mode.begin(), mode.end(), 0.0);
      return -kInfinity;
    }
    log_lik += sign * (height - space.LogDeterminant() / 2);
    if (request.gradient == nullptr) continue;

    Matrix in_precision = space.SpreadInverse();
    if (request.posteriors != nullptr && sign > 0)
      AddPosteriors(integral, in_precision, *request.posteriors);
    for (double& entry : in_precision.values()) entry *= -0.5;
    // The slope of h in the effects is zero but for the mode's last digits, whose error it cancels.
    Matrix slopes;
    conditional.ToEffectSlopes(conditional.batch().gradient, slopes);
    Vector local(cluster.parameters().size());
    mode_finder_.AddSensitivity(conditional, space, mode, in_precision,
                                Moved(space.Collect(slopes), -1, mode),
                                /*with_score=*/true, local.data());
    Request{request.gradient}.AddGradient(sign, cluster.parameters(), local, 0);
    if (request.information != nullptr) AddInformation(integral, *request.information);
  }
  return log_lik;
}

// The curvature of h with the effects kept at their mode: -h_θθ - h_θu H⁻¹ h_uθ.
void CrossedLikelihood::AddInformation(const Integral& integral,
                                       InformationBuilder& builder) const {
  integral.cluster.AddCurvature(-integral.sign, integral.conditional.batch().hessian,
                                builder.total());
  builder.SubtractOperator(structure().first_loading, [&integral](const Vector& direction) {
    const auto& [sign, cluster, space, conditional, mode] = integral;
    Matrix change;
    cluster.Project(direction, /*constants=*/false, change);
    Matrix slopes(conditional.locations(), cluster.size());
    for (size_t m = 0; m < slopes.rows(); ++m) {
      for (size_t c = 0; c < change.rows(); ++c)
        AddProducts(1, conditional.Hessian(c, m), change.row(c), slopes.row(m), cluster.size());
    }
    Matrix effects;
    conditional.ToEffectSlopes(slopes, effects);
    space.Spread(space.Solve(space.Collect(effects)), effects);
    slopes.Reset(cluster.channels(), cluster.size());
    conditional.AddResponse(effects, slopes);
    Vector local(cluster.parameters().size());
    cluster.AddPulledBack(slopes, 0, local.data());
    Vector image(direction.size());
    Request{&image}.AddGradient(sign, cluster.parameters(), local, 0);
    return image;
  });
}

void CrossedLikelihood::AddPosteriors(const Integral& integral, const Matrix& inverse,
                                      std::vector<Posterior>& posteriors) const {
  for (size_t f = 0; f < posteriors.size(); ++f) {
    const GroupingFactor& factor = structure().factors[f];
    const auto [first, size] = factor.effects;
    std::vector<bool> done(factor.groups.size());
    for (size_t i = 0; i < integral.cluster.size(); ++i) {
      const size_t level = factor.groups.codes[integral.cluster.pieces()[i].row];
      if (done[level]) continue;
      done[level] = true;
      Matrix covariance(size, size);
      for (size_t j = 0; j < size; ++j) {
        for (size_t k = 0; k < size; ++k)
          covariance(j, k) = inverse(PieceBatch::Pairing(first + j, first + k), i);
      }
      posteriors[f].Add(level, 1, &integral.mode[integral.space.factor_start(f) + level * size]);
      posteriors[f].AddCovariance(level, covariance);
    }
  }
}

}  // namespace ogive
