// Optimise for speed.
#include "latent/scheme.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/limits.h"

namespace ogive {
namespace {

// Beyond this many effects, a grid that is fine enough has too many points.
constexpr size_t kMostGridDimensions = 4;

// A uniform effect is integrated over the part of its range where the posterior is not negligible.
void PlaceUniform(const Scheme& scheme, const Rule& standard, const Vector& mode,
                  const Matrix& root, size_t first, Rule& out) {
  constexpr double kDeviations = 10;
  for (size_t j = 0; j < standard.dimension(); ++j) {
    double low = -kUniformReach;
    double high = kUniformReach;
    if (scheme.adaptive) {
      double variance = 0;
      for (size_t k = j; k < root.rows(); ++k) variance += root(k, j) * root(k, j);
      const double centre = std::clamp(mode[j], low, high);
      low = std::max(low, centre - kDeviations * std::sqrt(variance));
      high = std::min(high, centre + kDeviations * std::sqrt(variance));
    }
    const double log_share = std::log((high - low) / (2 * kUniformReach));
    for (size_t k = 0; k < standard.size(); ++k) {
      out.nodes(k, first + j) = (low + high + (high - low) * standard.nodes(k, j)) / 2;
      out.log_weights[k] += log_share;
    }
  }
}

// u = mode + root' x, weighted by the ratio of u's own density to that of the adapted normal.
void PlaceNormal(const Rule& standard, const Vector& mode, const Matrix& root, size_t first,
                 Rule& out) {
  const size_t dimension = standard.dimension();
  double log_volume = 0;
  for (size_t j = 0; j < dimension; ++j) log_volume += std::log(root(j, j));
  for (size_t k = 0; k < standard.size(); ++k) {
    const double* x = standard.nodes.row(k);
    out.log_weights[k] += log_volume;
    for (size_t j = 0; j < dimension; ++j) {
      double u = mode[j];
      for (size_t l = j; l < dimension; ++l) u += root(l, j) * x[l];
      out.nodes(k, first + j) = u;
      out.log_weights[k] += (x[j] * x[j] - u * u) / 2;
    }
  }
}

std::vector<size_t> DefaultPoints(size_t dimension, bool smooth) {
  std::vector<size_t> ladder{7, 11, 17, 25, 41, 65, 101, 161};
  if (dimension == 2) ladder = {5, 9, 15, 25, 41, 65};
  if (dimension == 3) ladder = {5, 7, 11, 15, 23};
  if (dimension == 4) ladder = {3, 5, 7, 9, 11};
  // A rule that is not shaped like the posterior is no use with few points.
  while (!smooth && ladder.size() > 2 && ladder.front() < 15) ladder.erase(ladder.begin());
  return ladder;
}

void CheckScheme(const Scheme& scheme, const RandomStructure& structure, bool separable) {
  const size_t dimension = structure.effects();
  if (!separable && !scheme.is_laplace()) {
    Fail(kBadOption, "Crossed factors, and more than two nested ones, are integrated by Laplace's ",
         "approximation. Remove the option \"quadrature\", or give it one point.");
  }
  if (scheme.is_laplace() && (scheme.uniform || !scheme.adaptive)) {
    Fail(kBadOption,
         "Laplace's approximation, which one point and crossed factors use, is adaptive ",
         "and for normal effects only. Use more points, with one factor or two nested ones.");
  }
  if (scheme.samples > 0 && (scheme.uniform || structure.factors.size() > 1)) {
    Fail(kBadOption, "Quasi-Monte Carlo, which more than ", kMostGridDimensions,
         " effects need, is for ",
         "normal effects of one grouping factor. Use fewer effects, or set quadrature.points.");
  }
  if (std::pow(scheme.points, dimension) > limits::kQuadratureGrid) {
    Fail(kTooLarge, scheme.points, " points for each of ", dimension,
         " effects is a grid of more than ", limits::kQuadratureGrid,
         ". Remove quadrature.points, and a suitable method is chosen.");
  }
}

}  // namespace

Rule Scheme::StandardRule(size_t dimension) const {
  if (samples > 0) return QuasiRandomNormal(samples, dimension, seed);
  return ProductRule(uniform ? GaussLegendre(points) : GaussHermite(points), dimension);
}

void Scheme::Place(const Rule& standard, const Vector& given, const Vector& mode,
                   const Matrix& root, Rule& out) const {
  out.nodes.Reset(standard.size(), given.size() + standard.dimension());
  out.log_weights = standard.log_weights;
  for (size_t k = 0; k < standard.size(); ++k) {
    double* free = std::copy(given.begin(), given.end(), out.nodes.row(k));
    if (!adaptive) std::copy_n(standard.nodes.row(k), standard.dimension(), free);
  }
  if (uniform) {
    PlaceUniform(*this, standard, mode, root, given.size(), out);
  } else if (adaptive) {
    PlaceNormal(standard, mode, root, given.size(), out);
  }
}

std::string Scheme::RuleName() const {
  if (samples > 0) return "quasi-monte-carlo";
  if (is_laplace()) return "laplace";
  return uniform ? "gauss-legendre" : "gauss-hermite";
}

std::vector<Scheme> ChooseSchemes(const QuadratureSpec& spec, uint64_t seed,
                                  const RandomStructure& structure, bool uniform) {
  const size_t dimension = structure.effects();
  const Scheme asked{spec.points, spec.samples / 2 * 2, spec.adaptive, uniform, seed};
  if (spec.samples > 0 && spec.samples < 4 * dimension + 4) {
    Fail(kBadOption, "Option \"quadrature.samples\" must be at least ", 4 * dimension + 4,
         " for these effects.");
  }

  const bool separable = structure.factors.size() == 1 || structure.IsNested();

  std::vector<Scheme> schemes;
  if (asked.points > 0 || asked.samples > 0) {
    schemes.push_back(asked);
  } else if (!separable || (dimension > kMostGridDimensions && structure.factors.size() > 1)) {
    schemes.emplace_back(asked).points = 1;
  } else if (dimension > kMostGridDimensions) {
    for (const size_t samples : {128, 512, 2048}) schemes.emplace_back(asked).samples = samples;
  } else {
    for (const size_t points : DefaultPoints(dimension, asked.adaptive && !uniform))
      schemes.emplace_back(asked).points = points;
  }
  CheckScheme(schemes.front(), structure, separable);
  return schemes;
}

}  // namespace ogive
