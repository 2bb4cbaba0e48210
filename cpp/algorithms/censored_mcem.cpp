#include "algorithms/censored_mcem.h"

#include <algorithm>

#include "numeric/random.h"
#include "solver/monte_carlo.h"
#include "solver/newton.h"

namespace ogive {
namespace {

constexpr size_t kProposalsPerDraw = 4;
constexpr size_t kFirstDraws = 8;
constexpr size_t kMostDraws = size_t{1} << 16;
constexpr size_t kMostStoredDraws = size_t{1} << 25;

// Draws of a standard error that lies in an interval.
class Resampler {
 public:
  Resampler(const Link& link, size_t draws)
      : link_(link), draws_(draws), proposals_(draws * kProposalsPerDraw), weights_(proposals_) {}

  // The proposal is Student's t with two degrees of freedom, cut to the interval and centred where
  // the density is highest. Its tails are heavy, and over a narrow interval it is nearly uniform.
  // Both stages are systematic samples, whose error falls as 1 / draws and not as its root.
  void Draw(double lower, double upper, Random& random, double* out) {
    const double centre = std::clamp(0.0, lower, upper);
    const Taylor peak = link_.LogPdf(centre);
    const double spread = 1 / std::max(1.0, std::abs(peak.slope));
    const auto signed_share = [&](double end) {
      const double t = (end - centre) / spread;
      return std::isinf(t) ? std::copysign(1.0, t) : t / std::hypot(std::numbers::sqrt2, t);
    };
    const double from = signed_share(lower);
    const double spacing = (signed_share(upper) - from) / static_cast<double>(proposals_.size());
    const double shift = random.Uniform();
    for (size_t k = 0; k < proposals_.size(); ++k) {
      const double u = from + (static_cast<double>(k) + shift) * spacing;
      const double room = std::max(1 - u * u, 1e-30);
      const double root = std::sqrt(room);
      proposals_[k] = centre + spread * std::numbers::sqrt2 * u / root;
      weights_[k] = std::exp(link_.LogPdf(proposals_[k]).value - peak.value) / (room * root);
    }
    const double stride = Sum(weights_) / static_cast<double>(draws_);
    double ahead = random.Uniform() * stride;
    for (size_t d = 0, k = 0; d < draws_; ++d, ahead += stride) {
      while (ahead > weights_[k] && k + 1 < weights_.size()) ahead -= weights_[k++];
      out[d] = proposals_[k];
    }
  }

 private:
  const Link& link_;
  size_t draws_;
  Vector proposals_;
  Vector weights_;
};

size_t CountCensored(const CensoredOutcome& outcome) {
  return RowsWhere(outcome.lower.size(), [&](size_t row) { return !outcome.is_exact(row); }).size();
}

// The log-likelihood of the filled-in data, averaged over the draws.
class FilledIn final : public CensoredLikelihood {
 public:
  // With `louis`, the variance of each row's score over its draws is taken off its information.
  FilledIn(const CensoredData& data, const Vector& parameters, size_t draws, Random& random,
           bool louis)
      : CensoredLikelihood(data),
        louis_(louis),
        places_(rows()),
        values_(CountCensored(data.outcome), draws) {
    Resampler resampler(*data.link, draws);
    Piece piece;
    size_t next = 0;
    for (piece.row = 0; piece.row < rows(); ++piece.row) {
      if (data.outcome.is_exact(piece.row)) continue;
      Describe(piece);
      piece.ComputeInputs(parameters);
      const double eta = piece.inputs[0];
      const double sigma = std::exp(piece.inputs[1]);
      double* values = values_.row(places_[piece.row] = next++);
      resampler.Draw((data.outcome.lower[piece.row] - eta) / sigma,
                     (data.outcome.upper[piece.row] - eta) / sigma, random, values);
      for (size_t d = 0; d < draws; ++d) values[d] = eta + sigma * values[d];
    }
  }

 private:
  Row Contribution(size_t row, const Row& eta, const Row& log_sigma) const override {
    if (data().outcome.is_exact(row)) return CensoredLikelihood::Contribution(row, eta, log_sigma);
    const Row precision = Exp(-log_sigma);
    const auto add_square = [](double weight, Row& jet, const std::array<double, 2>& score) {
      jet.hessian[0] += weight * score[0] * score[0];
      jet.hessian[1] += weight * score[0] * score[1];
      jet.hessian[2] += weight * score[1] * score[1];
    };
    Row total;
    for (size_t d = 0; d < values_.columns(); ++d) {
      const Row z = (values_(places_[row], d) - eta) * precision;
      const Row density = Chain(data().link->LogPdf(z.value), z);
      total = total + density;
      if (louis_) add_square(1, total, density.gradient);
    }
    Row mean = 1 / static_cast<double>(values_.columns()) * total;
    if (louis_) add_square(-1, mean, mean.gradient);
    return mean - log_sigma;
  }

  bool louis_;
  // For each censored row, its row of `values_`.
  std::vector<size_t> places_;
  Matrix values_;
};

size_t MostDraws(const CensoredOutcome& outcome) {
  return std::clamp(kMostStoredDraws / (CountCensored(outcome) + 1), kFirstDraws, kMostDraws);
}

}  // namespace

Solution MaximiseByMcem(const CensoredLikelihood& likelihood, const SolverSettings& settings) {
  const auto step = [&](const Vector& parameters, size_t draws, Random& random) {
    const FilledIn filled(likelihood.data(), parameters, draws, random, /*louis=*/false);
    if (!std::isfinite(filled.Evaluate(parameters, nullptr))) return parameters;
    return MaximiseByNewton(filled, parameters, {.tolerance = 1e-3 * settings.tolerance})
        .parameters;
  };
  return IterateByMonteCarlo(likelihood, {step, kFirstDraws, MostDraws(likelihood.data().outcome)},
                             likelihood.Start(), settings);
}

Derivatives LouisDerivatives(const CensoredData& data, const Vector& parameters, uint64_t seed) {
  const size_t draws = std::max(kFirstDraws, MostDraws(data.outcome) / 16);
  Random random(seed);
  const FilledIn filled(data, parameters, draws, random, /*louis=*/true);
  Derivatives derivatives(filled.Shape());
  if (!std::isfinite(filled.Evaluate(parameters, &derivatives))) derivatives.Clear();
  return derivatives;
}

}  // namespace ogive
