// Outcomes with given margins and covariances, each an increasing function of a normal variable.
// By Mehler's formula, two such outcomes have covariance Σ a_k b_k r^k, where r is the correlation
// of the normals, and a and b are the functions' coefficients in the orthonormal Hermite
// polynomials. Solving that for r gives each pair the covariance that is asked for.
#pragma once

#include "numeric/matrix.h"
#include "numeric/random.h"

namespace ogive {

// The outcome is base + spread * z, plus one for each step below z.
struct Margin {
  // Whole numbers from zero, given P(Y <= k) for each k but the last.
  static Margin OfCategories(const Vector& cumulative);
  // Poisson counts or, with a dispersion above one, negative binomial ones.
  static Margin OfCounts(double mean, double dispersion);

  double At(double z) const;

  double base = 0;
  double spread = 0;
  Vector steps;
  double variance = 0;
};

// One draw of all the outcomes, whose covariances are below the diagonal. Sets `weakened` where no
// such law has covariances that large.
Vector DrawJointly(const std::vector<Margin>& margins, const Matrix& covariances, Random& random,
                   bool& weakened);

}  // namespace ogive
