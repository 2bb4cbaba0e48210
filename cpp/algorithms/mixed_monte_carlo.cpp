// Monte Carlo EM for ordinal outcomes (Fu 3.3), and its multinomial form MCQEM (Wang 2.5).
#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/poisson_form.h"
#include "inference/quadratic_fit.h"
#include "latent/importance_sampler.h"
#include "layers/mixed/mixed_model.h"
#include "model/sampled_variance.h"
#include "solver/monte_carlo.h"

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

}  // namespace

// Monte Carlo EM seeks the maximum of the exact integral, so what judges it must be near that.
void MixedModel::SharpenScheme(const Vector& parameters, size_t draws) const {
  double log_lik = marginal_->Evaluate(parameters, nullptr);
  for (; scheme_ != &schemes_.back(); ++scheme_) {
    const bool sampled = scheme_->samples > 0;
    marginal_->SetScheme(scheme_[1]);
    const double coarser = std::exchange(log_lik, marginal_->Evaluate(parameters, nullptr));
    last_change_ = std::abs(log_lik - coarser);
    if (sampled ? scheme_->samples >= 2 * draws : last_change_ < 1e-3) break;
  }
  marginal_->SetScheme(*scheme_);
}

Solution MixedModel::SolveByMonteCarlo(const SolverSettings& settings) const {
  if (structure_.factors.size() > 1) {
    Fail(kBadOption, "Method ", Quote(monte_carlo_method_),
         " is for one grouping factor. For nested or crossed factors, use \"newton\".");
  }
  if (schemes_.size() == 1 || !scheme_->adaptive) {
    Fail(kBadOption, "Method ", Quote(monte_carlo_method_),
         " integrates by drawing the effects. Remove the option \"quadrature\".");
  }
  const PoissonForm poisson(rows_);
  const bool is_multinomial = monte_carlo_method_ == "mcqem";
  ImportanceSampler sampler(rows_, is_multinomial ? poisson : rows_, structure_, uniform_,
                            settings.accelerate);
  // The loadings are also fitted as slopes on the draws. That is parameter expansion, without which
  // a small variance takes thousands of iterations.
  const auto step = [&](const Vector& parameters, size_t draws, Random& random) {
    Derivatives expected(marginal_->Shape());
    const Matrix moments = sampler.Expect(parameters, draws, random, /*louis=*/false, expected);
    Vector next = RaiseExpectation(expected, parameters, marginal_->Bounds());
    if (!uniform_) AbsorbMoments(structure_, moments, next);
    return next;
  };
  Solution solution = IterateByMonteCarlo(
      *marginal_,
      {.step = step,
       .first_draws = std::max<size_t>(16, 8 * structure_.effects()),
       .stage = is_multinomial ? "MCQEM" : "Monte Carlo EM",
       .sharpen = [this](const Vector& at, size_t draws) { SharpenScheme(at, draws); }},
      Start(), settings);
  return scheme_->samples > 0 ? Undamp(std::move(solution)) : std::move(solution);
}

void MixedModel::AddMonteCarloMethod(std::vector<Method>& methods) const {
  if (monte_carlo_method_.empty()) return;
  SolverSettings defaults = MonteCarloDefaults();
  // With this many effects the likelihood that judges is itself sampled.
  if (schemes_.front().samples > 0) defaults.tolerance = 0.02;
  methods.push_back({monte_carlo_method_,
                     [this](const SolverSettings& settings) { return SolveByMonteCarlo(settings); },
                     defaults});
}

void MixedModel::AddMonteCarloVariances(const std::string& method,
                                        std::vector<VarianceMethod>& variances) const {
  if (method != monte_carlo_method_) return;
  variances.push_back(LouisVariance(*marginal_, [this](const Vector& parameters) {
    const size_t draws = 2 * std::clamp<size_t>((1 << 21) / rows_.rows(), 128, 2048);
    Random random(scheme_->seed);
    Derivatives derivatives(marginal_->Shape());
    ImportanceSampler(rows_, rows_, structure_, uniform_, /*adapted=*/true)
        .Expect(parameters, draws, random, /*louis=*/true, derivatives);
    return derivatives;
  }));
  if (method != "mcqem") return;
  variances.push_back({"quadratic-fit", [this](const Solution& solution) {
                         return RequireSampled(
                             QuadraticFitCovariance(*marginal_, solution.parameters, scheme_->seed),
                             solution, "quadratic-fit");
                       }});
}

}  // namespace ogive
