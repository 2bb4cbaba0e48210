#include "algorithms/mixed_monte_carlo.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "algorithms/poisson_form.h"
#include "latent/importance_sampler.h"
#include "solver/monte_carlo.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// The M step for the covariance (Fu's 3.6) is the mean of b b' over the draws. With b = S u that
// is S E[u u'] S', so S is multiplied by a factor of those moments that the structure allows.
void AbsorbMoments(const RandomStructure& structure, const Matrix& moments, Vector& parameters) {
  double* values = &parameters[structure.first_loading];
  for (const RandomBlock& block : structure.blocks) {
    const size_t first = block.effects.begin;
    Matrix own(block.effects.size, block.effects.size);
    for (size_t j = 0; j < own.rows(); ++j) {
      for (size_t k = block.structure == "diagonal" ? j : 0; k <= j; ++k)
        own(j, k) = moments(first + j, first + k);
    }
    const std::optional<Cholesky> factor = Cholesky::Of(std::move(own));
    // The loadings in a row of S are neighbours, in order of effect.
    for (size_t t = block.loadings.begin; factor && t < block.loadings.end(); ++t) {
      const Loading& target = structure.loadings[t];
      double value = 0;
      for (size_t s = t; s < block.loadings.end(); ++s) {
        const Loading& source = structure.loadings[s];
        if (source.channel != target.channel || source.column != target.column) break;
        value += values[s] * factor->lower()(source.effect - first, target.effect - first);
      }
      values[t] = value;
    }
  }
}

// The mean log-likelihood of the data with these draws as their effects.
class Completed final : public Likelihood {
 public:
  // All must outlive this.
  Completed(const MarginalLikelihood& marginal, ImportanceSampler& sampler,
            const std::vector<Rule>& drawn)
      : marginal_(marginal), sampler_(sampler), drawn_(drawn) {}

  BorderedMatrix Shape() const override { return marginal_.Shape(); }
  Vector Start() const override { return marginal_.Start(); }
  double total_weight() const override { return marginal_.total_weight(); }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override {
    return sampler_.Average(parameters, drawn_, derivatives);
  }

 private:
  const MarginalLikelihood& marginal_;
  ImportanceSampler& sampler_;
  const std::vector<Rule>& drawn_;
};

// What memory allows, where the draws of every level are kept.
size_t MostKeptDraws(const RandomStructure& structure) {
  const size_t each = structure.factors[0].groups.size() * (structure.effects() + 1);
  return std::bit_floor(std::max<size_t>((1 << 24) / each, 16));
}

Solution Solve(const MixedModel& model, MStep kind, const SolverSettings& settings) {
  const MarginalLikelihood& marginal = model.likelihood();
  const RandomStructure& structure = model.structure();
  const bool uniform = model.scheme().uniform;
  const PoissonForm poisson(model.rows());
  ImportanceSampler sampler(model.rows(), kind == MStep::kPoisson ? poisson : model.rows(),
                            structure, uniform, settings.accelerate);
  // The loadings are also fitted as slopes on the draws. That is parameter expansion, without which
  // a small variance takes thousands of iterations.
  const auto step = [&](const Vector& parameters, size_t draws, Random& random) {
    Derivatives expected(marginal.Shape());
    std::vector<Rule> drawn;
    const bool in_full = kind == MStep::kJoint;
    const Matrix moments = sampler.Expect(parameters, draws, random, /*louis=*/false, expected,
                                          in_full ? &drawn : nullptr);
    Vector next = in_full ? MaximiseByNewton(Completed(marginal, sampler, drawn), parameters,
                                             {.tolerance = 1e-6, .max_iterations = 20})
                                .parameters
                          : RaiseExpectation(expected, parameters, marginal.Bounds());
    if (!uniform) AbsorbMoments(structure, moments, next);
    return next;
  };
  Solution solution = IterateByMonteCarlo(
      marginal,
      {.step = step,
       .first_draws = std::max<size_t>(16, 8 * structure.effects()),
       .most_draws = std::min(MonteCarloMap().most_draws,
                              kind == MStep::kJoint ? MostKeptDraws(structure) : SIZE_MAX),
       .stage = kind == MStep::kPoisson ? "MCQEM" : "Monte Carlo EM",
       .sharpen = [&](const Vector& at, size_t draws) { model.SharpenScheme(at, draws); }},
      model.Start(), settings);
  return model.scheme().samples > 0 ? model.Undamp(std::move(solution)) : std::move(solution);
}

}  // namespace

Algorithm MixedMonteCarloEm(const MixedModel& model, MStep kind) {
  SolverSettings defaults = MonteCarloDefaults();
  // With this many effects the likelihood that judges is itself sampled.
  if (model.scheme().samples > 0) defaults.tolerance = 0.02;
  const auto louis = [&model](const Vector& parameters) {
    const size_t draws = 2 * std::clamp<size_t>((1 << 21) / model.rows().rows(), 128, 2048);
    Random random(model.scheme().seed);
    Derivatives derivatives(model.likelihood().Shape());
    ImportanceSampler(model.rows(), model.rows(), model.structure(), model.scheme().uniform,
                      /*adapted=*/true)
        .Expect(parameters, draws, random, /*louis=*/true, derivatives);
    return derivatives;
  };
  return {[&model, kind](const SolverSettings& settings) { return Solve(model, kind, settings); },
          defaults, louis};
}

}  // namespace ogive
