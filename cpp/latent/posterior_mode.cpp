// Optimise for speed.
#include "latent/posterior_mode.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// Third derivatives are central differences of the analytic Hessians, over this distance in a
// linear predictor. They are good to about nine digits.
constexpr double kNudge = 1e-4;
// A shorter step than this is not worth taking.
constexpr double kFound = 1e-9;

bool HasNotFallen(double height, double before) {
  return height >= before - 1e-10 * (1 + std::abs(before));
}

}  // namespace

double PosteriorMode::LogPosterior(Conditional& conditional, const EffectSpace& space,
                                   const Vector& effects) {
  space.Spread(effects, spread_);
  conditional.EvaluateEach(spread_);
  return conditional.Value(0) - Dot(effects, effects) / 2;
}

// Each piece adds -A' ℓ'' A to H, where A holds the reach of each effect on each linear predictor.
void PosteriorMode::ComputePrecisionTerms(const Conditional& conditional) {
  const size_t n = conditional.size();
  pairs_.Reset(PieceBatch::Pairing(conditional.effects(), 0), n);
  for (size_t j = 0; j < conditional.effects(); ++j) {
    for (size_t m = 0; m < conditional.locations(); ++m) {
      scratch_.assign(n, 0);
      for (size_t l = 0; l < conditional.locations(); ++l) {
        AddProducts(1, conditional.Hessian(m, l), conditional.Reach(l, j), scratch_.data(), n);
      }
      for (size_t k = 0; k <= j; ++k) {
        AddProducts(-1, conditional.Reach(m, k), scratch_.data(),
                    pairs_.row(PieceBatch::Pairing(j, k)), n);
      }
    }
  }
}

Vector PosteriorMode::Step(const Conditional& conditional, const EffectSpace& space,
                           const Vector& effects) {
  conditional.ToEffectSlopes(conditional.batch().gradient, effect_slopes_);
  return space.Solve(Moved(space.Collect(effect_slopes_), -1, effects));
}

// Steps by an earlier H, for as long as they shrink quickly. Returns the height reached.
double PosteriorMode::Approach(Conditional& conditional, const EffectSpace& space, double height,
                               Vector& effects) {
  for (double longest = 1;;) {
    const Vector step = Step(conditional, space, effects);
    const double length = MaxAbs(step);
    if (!(length < longest) || length < kFound / 2) return height;
    longest = length / 3;
    Vector trial = Moved(effects, 1, step);
    const double reached = LogPosterior(conditional, space, trial);
    if (!HasNotFallen(reached, height)) return LogPosterior(conditional, space, effects);
    effects = std::move(trial);
    height = reached;
  }
}

double PosteriorMode::Find(Conditional& conditional, EffectSpace& space, Vector& effects,
                           double precision) {
  double height = LogPosterior(conditional, space, effects);
  // The guess may come from very different parameters. Beyond this, zero is likely to be nearer.
  if (!(height > -50.0 * std::abs(Sum(conditional.cluster().weights()))) && MaxAbs(effects) > 0) {
    std::fill(effects.begin(), effects.end(), 0.0);
    height = LogPosterior(conditional, space, effects);
  }
  for (int iteration = 0; std::isfinite(height) && iteration < 200; ++iteration) {
    if (space.has_costly_factor()) height = Approach(conditional, space, height, effects);
    ComputePrecisionTerms(conditional);
    // Some links are not log-concave, so away from the mode H may need a ridge.
    for (double diagonal = 1; !space.Factor(diagonal, pairs_); diagonal *= 2) {
      if (diagonal > 1e12) return -kInfinity;
    }
    const Vector step = Step(conditional, space, effects);
    const double length = MaxAbs(step);
    if (length < precision) effects = Moved(std::move(effects), 1, step);
    if (length < std::max(precision, kFound)) return height;
    for (double share = std::min(1.0, 4 / length);; share /= 2) {
      Vector trial = Moved(effects, share, step);
      const double trial_height = LogPosterior(conditional, space, trial);
      if (HasNotFallen(trial_height, height)) {
        effects = std::move(trial);
        height = trial_height;
        break;
      }
      if (!(share * length > 1e-12)) return -kInfinity;
    }
  }
  return -kInfinity;
}

// Leaves A G in `products_`, and in `channel_slopes_` the derivative of tr(G H) in each channel.
void PosteriorMode::ComputeThirdOrderSlopes(const Conditional& conditional,
                                            const Matrix& in_precision) {
  const size_t n = conditional.size();
  const size_t effects = conditional.effects();
  products_.Reset(conditional.locations() * effects, n);
  channel_slopes_.Reset(conditional.cluster().channels(), n);
  for (size_t m = 0; m < conditional.locations(); ++m) {
    for (size_t j = 0; j < effects; ++j) {
      for (size_t k = 0; k < effects; ++k) {
        AddProducts(1, conditional.Reach(m, k), in_precision.row(PieceBatch::Pairing(j, k)),
                    products_.row(m * effects + j), n);
      }
    }
    for (size_t l = 0; l < conditional.locations(); ++l) {
      scratch_.assign(n, 0);
      for (size_t j = 0; j < effects; ++j) {
        AddProducts(1, products_.row(m * effects + j), conditional.Reach(l, j), scratch_.data(), n);
      }
      for (size_t c = 0; c < channel_slopes_.rows(); ++c) {
        const double* up = conditional.Hessian(c, l, 1 + 2 * m);
        const double* down = conditional.Hessian(c, l, 2 + 2 * m);
        double* slopes = channel_slopes_.row(c);
        for (size_t i = 0; i < n; ++i)
          slopes[i] -= scratch_[i] * (up[i] - down[i]) * (0.5 / kNudge);
      }
    }
  }
}

void PosteriorMode::AddSensitivity(Conditional& conditional, const EffectSpace& space,
                                   const Vector& mode, const Matrix& in_precision,
                                   const Vector& in_mode, bool with_score, double* local) {
  const size_t n = conditional.size();
  space.Spread(mode, spread_);
  conditional.EvaluateEach(spread_, kNudge);
  const Matrix& gradient = conditional.batch().gradient;
  ComputeThirdOrderSlopes(conditional, in_precision);

  conditional.ToEffectSlopes(channel_slopes_, effect_slopes_);
  space.Spread(space.Solve(Moved(space.Collect(effect_slopes_), 1, in_mode)), step_);
  conditional.AddResponse(step_, channel_slopes_);
  for (size_t c = 0; with_score && c < channel_slopes_.rows(); ++c) {
    AddScaled(1, gradient.row(c), channel_slopes_.row(c), n);
  }
  conditional.cluster().AddPulledBack(channel_slopes_, 0, local);

  // A loading acts through the linear predictor as a slope does, and also through A.
  const std::vector<Loading>& loadings = conditional.structure().loadings;
  double* out = local + conditional.cluster().parameters().size() - loadings.size();
  for (const auto& [m, column, j] : loadings) {
    scratch_.assign(n, 0);
    AddProducts(1, channel_slopes_.row(m), spread_.row(j), scratch_.data(), n);
    AddProducts(1, gradient.row(m), step_.row(j), scratch_.data(), n);
    for (size_t l = 0; l < conditional.locations(); ++l) {
      AddProducts(-2, conditional.Hessian(m, l), products_.row(l * conditional.effects() + j),
                  scratch_.data(), n);
    }
    *out++ += Dot(scratch_.data(), conditional.cluster().design().row(column), n);
  }
}

}  // namespace ogive
