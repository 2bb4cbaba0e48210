#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "latent/quadrature_spec.h"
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
  // Such as "gauss-hermite".
  std::string RuleName() const;

  // In each dimension; zero for quasi-Monte Carlo.
  size_t points = 0;
  size_t samples = 0;
  bool adaptive = true;
  bool uniform = false;
  uint64_t seed = 1;
};

// Gives the one scheme asked for, or else ever finer ones to try in turn.
std::vector<Scheme> ChooseSchemes(const QuadratureSpec& spec, uint64_t seed,
                                  const RandomStructure& structure, bool uniform);

}  // namespace ogive
