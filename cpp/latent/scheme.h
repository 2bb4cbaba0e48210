#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/options.h"
#include "latent/random_structure.h"
#include "numeric/quadrature.h"

namespace ogive {

// The half-width of the uniform law with unit variance.
inline constexpr double kUniformReach = 1.7320508075688772;

// How the integral over one factor's effects is done.
struct Scheme {
  bool is_laplace() const { return points == 1; }
  // The rule before it is adapted to a cluster.
  Rule StandardRule(size_t dimension) const;
  // The rule for one cluster, over the `given` effects and then the free ones. `root` is L⁻¹ for
  // the free effects' posterior precision LL'. The weights include the effects' own law.
  void Place(const Rule& standard, const Vector& given, const Vector& mode, const Matrix& root,
             Rule& out) const;
  // As `Fit.quadrature` holds it.
  Value Describe() const;

  // In each dimension; zero for quasi-Monte Carlo.
  size_t points = 0;
  size_t samples = 0;
  bool adaptive = true;
  bool uniform = false;
  uint64_t seed = 1;
};

// Reads `quadrature`. Gives the one scheme asked for, or else ever finer ones to try in turn.
std::vector<Scheme> ReadSchemes(Options& spec, const RandomStructure& structure, bool uniform);

}  // namespace ogive
