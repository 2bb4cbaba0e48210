// Optimise for balance.
#include "families/gee/working.h"

#include <algorithm>

#include "families/gee/plackett_series.h"

namespace ogive {
namespace {

// Pairs further apart than this in a cluster are left out of the estimate for "ar1", which keeps
// its cost linear in the length of a series.
constexpr size_t kAr1Neighbours = 200;
constexpr double kMostLogOddsRatio = 12;
// A category with no probability makes two indicators equal. This keeps their covariance positive
// definite, so that a fit can follow a separation far enough to recognise it.
constexpr double kRidge = 1e-13;

// Calls visit(block, frequency, components) for each block.
template <class Visit>
void ForEachBlock(const Panel& panel, const Vector& parameters, const Visit& visit) {
  const Vector ones(panel.marginals().size(), 1);
  std::vector<Component> components;
  for (size_t b = 0; b < panel.blocks(); ++b) {
    panel.At(panel.block(b), parameters, ones, components);
    visit(panel.block(b), panel.frequency(b), components);
  }
}

Vector EstimateDispersions(const Panel& panel, const Vector& parameters) {
  Vector dispersions(panel.marginals().size());
  const double total = Sum(panel.weights());
  ForEachBlock(panel, parameters, [&](Block block, double frequency, const auto& components) {
    for (size_t i = 0; i < block.size(); ++i) {
      const double square = components[i].residual * components[i].residual;
      dispersions[block[i].outcome] +=
          frequency * block[i].copies * square / components[i].variance / total;
    }
  });
  for (size_t k = 0; k < dispersions.size(); ++k) {
    const Marginal& marginal = panel.marginals()[k];
    if (dispersions[k] > 1e-24 * marginal.unit_dispersion()) continue;
    Fail(kNoVariation, "The predictors give ", Quote(marginal.name()), " exactly, so there is no ",
         "error to estimate. Remove the predictor that repeats it.");
  }
  return dispersions;
}

// The correlation whose powers are nearest, in least squares, to the products at each lag. A grid
// finds the valley and bisection its floor.
double FitPowers(const Vector& sums, const Vector& counts) {
  const auto lags = RowsWhere(counts.size(), [&](size_t lag) { return counts[lag] > 0; });
  const auto loss = [&](double z) {
    Taylor total;
    for (const size_t lag : lags) {
      const double lower_power = std::pow(std::tanh(z), lag - 1);
      const double power = lower_power * std::tanh(z);
      total.value += power * (counts[lag] * power - 2 * sums[lag]);
      total.slope += static_cast<double>(lag) * lower_power * (counts[lag] * power - sums[lag]);
    }
    return total;
  };
  constexpr double kSpacing = 0.125;
  double best = 0;
  double least = 0;
  // Downwards, so that a positive correlation wins where every lag is even.
  for (int k = 64; k >= -64; --k) {
    const double value = loss(k * kSpacing).value;
    if (value >= least) continue;
    least = value;
    best = k * kSpacing;
  }
  for (int halving = 1; halving < 48; ++halving) {
    best -= std::copysign(std::ldexp(kSpacing, -halving), loss(best).slope);
  }
  return std::tanh(best);
}

// From products of Pearson residuals.
Vector EstimateCorrelations(const Panel& panel, const Vector& parameters,
                            const Vector& dispersions) {
  const bool by_lag = panel.structure() == Structure::kAr1;
  Vector sums(by_lag ? panel.occasions().size() : panel.association_parameters());
  Vector counts(sums.size());
  Vector pearson;
  ForEachBlock(panel, parameters, [&](Block block, double frequency, const auto& components) {
    pearson.resize(block.size());
    double earlier_sum = 0;
    double earlier_count = 0;
    for (size_t i = 0; i < block.size(); ++i) {
      const double e = pearson[i] =
          components[i].residual /
          std::sqrt(components[i].variance * dispersions[block[i].outcome]);
      if (panel.structure() == Structure::kExchangeable) {
        const double copies = block[i].copies;
        sums[0] += frequency * copies * e * (earlier_sum + (copies - 1) / 2 * e);
        counts[0] += frequency * copies * (earlier_count + (copies - 1) / 2);
        earlier_sum += copies * e;
        earlier_count += copies;
        continue;
      }
      for (size_t j = i - std::min(i, kAr1Neighbours); j < i; ++j) {
        const size_t k =
            by_lag ? block[i].occasion - block[j].occasion : panel.ParameterOf(block[i], block[j]);
        sums[k] += frequency * e * pearson[j];
        counts[k] += frequency;
      }
    }
  });
  if (by_lag) return {FitPowers(sums, counts)};
  for (size_t k = 0; k < sums.size(); ++k) sums[k] /= counts[k];
  return sums;
}

// The products of two observations' residuals less their covariances, summed over all pairs of
// cuts, with minus its slope in the log odds ratio.
Taylor ExcessProduct(double odds_ratio, const Component* a, const Component* b, size_t cuts) {
  Taylor excess;
  for (size_t s = 0; s < cuts; ++s) {
    for (size_t t = 0; t < cuts; ++t) {
      const Taylor covariance = PlackettCovariance(odds_ratio, a[s], b[t]);
      excess.value += a[s].residual * b[t].residual - covariance.value;
      excess.slope += covariance.slope;
    }
  }
  return excess;
}

// The same over all pairs in a block.
Taylor ExcessProducts(const PlackettSeries& series, Block block, const Component* components,
                      size_t cuts) {
  Taylor excess = series.SumOverPairs(block, components, cuts);
  double total = 0;
  double squares = 0;
  for (const Observation& observation : block) {
    double own = 0;
    for (size_t s = 0; s < cuts; ++s) own += components++->residual;
    total += observation.copies * own;
    squares += observation.copies * own * own;
  }
  excess.value = (total * total - squares) / 2 - excess.value;
  return excess;
}

// Newton's method on the equations that set the excess products to zero. Each is monotone.
Vector EstimateLogOddsRatios(const Panel& panel, const Vector& parameters) {
  const size_t cuts = panel.width();
  Vector estimates(panel.association_parameters());
  Vector slopes;
  double moved = 1;
  for (int round = 0; round < 50 && moved > 1e-7; ++round) {
    Vector excesses(estimates.size());
    slopes.assign(estimates.size(), 0);
    std::optional<PlackettSeries> series;
    ForEachBlock(panel, parameters, [&](Block block, double frequency, const auto& components) {
      if (panel.structure() == Structure::kExchangeable && block.size() > 1 &&
          PlackettSeries::Suits(std::exp(estimates[0]), components.size())) {
        if (!series) series.emplace(std::exp(estimates[0]));
        const Taylor excess = ExcessProducts(*series, block, components.data(), cuts);
        excesses[0] += frequency * excess.value;
        slopes[0] += frequency * excess.slope;
        return;
      }
      for (size_t i = 0; i < block.size(); ++i) {
        for (size_t j = 0; j <= i; ++j) {
          const double pairs =
              block[i].copies * (j < i ? block[j].copies : (block[i].copies - 1) / 2);
          if (pairs == 0) continue;
          const size_t k = panel.ParameterOf(block[i], block[j]);
          const double share = OddsRatioShare(panel, block[i], block[j]);
          const Taylor excess = ExcessProduct(std::exp(share * estimates[k]), &components[i * cuts],
                                              &components[j * cuts], cuts);
          excesses[k] += frequency * pairs * share * excess.value;
          slopes[k] += frequency * pairs * share * share * excess.slope;
        }
      }
    });
    moved = 0;
    for (size_t k = 0; k < estimates.size(); ++k) {
      if (slopes[k] == 0) continue;
      const double before = estimates[k];
      const double step = std::clamp(excesses[k] / slopes[k], -2.0, 2.0);
      estimates[k] = std::clamp(before + step, -kMostLogOddsRatio, kMostLogOddsRatio);
      moved = std::max(moved, std::abs(estimates[k] - before));
    }
  }
  for (size_t k = 0; k < estimates.size(); ++k) {
    if (slopes[k] == 0) estimates[k] = kNaN;
  }
  return estimates;
}

}  // namespace

Working Working::Independent(const Panel& panel) {
  Working working;
  for (const Marginal& marginal : panel.marginals()) {
    working.dispersions.push_back(marginal.unit_dispersion());
  }
  return working;
}

Working Working::Estimate(const Panel& panel, const Vector& parameters, bool associated) {
  const bool ordinal = panel.family() == MeanFamily::kOrdinal;
  Working working{ordinal ? Vector{1} : EstimateDispersions(panel, parameters)};
  if (panel.structure() == Structure::kIndependence) return working;
  working.association.resize(panel.association_parameters());
  if (!associated) return working;
  working.association = ordinal ? EstimateLogOddsRatios(panel, parameters)
                                : EstimateCorrelations(panel, parameters, working.dispersions);
  // Nearer to the ends of their ranges, the working covariance is all but singular.
  const double most = ordinal ? 0.99 * kMostLogOddsRatio : 0.9999;
  const bool floored = !ordinal && panel.structure() == Structure::kExchangeable;
  const double least = floored ? -0.99 / (panel.largest_block() - 1) : -most;
  for (double& parameter : working.association) {
    if (!(parameter < least || parameter > most)) continue;
    parameter = std::clamp(parameter, least, most);
    working.weakened = true;
  }
  return working;
}

Taylor PairCorrelation(const Panel& panel, double parameter, const Observation& later,
                       const Observation& earlier) {
  if (panel.structure() != Structure::kAr1) return {parameter, 1};
  const auto lag = static_cast<double>(later.occasion - earlier.occasion);
  const double lower_power = std::pow(parameter, lag - 1);
  return {lower_power * parameter, lag * lower_power};
}

double OddsRatioShare(const Panel& panel, const Observation& later, const Observation& earlier) {
  if (panel.structure() != Structure::kAr1) return 1;
  return 1 / static_cast<double>(later.occasion - earlier.occasion);
}

double OwnCovariance(const Component& a, const Component& b) {
  return &a == &b ? (1 + kRidge) * a.variance : b.mean * a.complement;
}

// The covariance is what each cell of the two-by-two table gains or loses against independence. It
// solves a quadratic, here in the form that does not cancel.
Taylor PlackettCovariance(double odds_ratio, const Component& a, const Component& b) {
  const double both = a.mean * b.mean;
  const double neither = a.complement * b.complement;
  const double only_a = a.mean * b.complement;
  const double only_b = a.complement * b.mean;
  const double linear = both + neither + odds_ratio * (only_a + only_b);
  const double constant = (odds_ratio - 1) * both * neither;
  const double root = std::sqrt(linear * linear - 4 * (odds_ratio - 1) * constant);
  const double gain = 2 * constant / (linear + root);
  return {gain, (both + gain) * (neither + gain) / root};
}

}  // namespace ogive
