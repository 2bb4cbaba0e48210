// Holds coefficients near given values, whatever functions of the parameters they are, by taking
// stiffness * (coefficient - target)² / 2 off the log-likelihood. A spring gives a little, but that
// costs no accuracy: its maximum is exactly the likelihood's among all parameters with the same
// value of the coefficient. The information keeps its structure, and Newton's method its
// safeguards.
#pragma once

#include <functional>

#include "inference/estimates.h"
#include "likelihood/likelihood.h"
#include "likelihood/penalised.h"
#include "solver/solution.h"

namespace ogive {

// A likelihood with the coefficients that are reported of it.
struct Surface {
  const Likelihood& likelihood;
  std::function<std::vector<Coefficient>(const Vector& parameters)> coefficients;
  // As `Model::SolveFrom`.
  std::function<Solution(Vector start, const Penalty&, const SolverSettings&)> solve;
};

// In internal units, a slope this large makes a probability a step from 0 to 1 in its covariates.
inline constexpr double kSheerSlope = 50;

struct Spring {
  size_t coefficient;
  double target;
  double stiffness;
};

struct Summit {
  Vector parameters;
  // Without the springs. -Inf if the start was impossible.
  double log_lik = -kInfinity;
  Solution::Status status = Solution::Status::kStalled;

  // Whether it is a maximum, if perhaps at infinity. Otherwise `log_lik` is only a lower bound.
  bool reached() const {
    return status == Solution::Status::kConverged || status == Solution::Status::kDiverged;
  }
};

// Newton's method from `start`, once that has been put within the likelihood's bounds.
Summit Climb(const Surface& surface, const std::vector<Spring>& springs, Vector start,
             double tolerance = 1e-9);

// The best of the climbs from each start, with these coefficients at zero.
Summit ClimbWithout(const Surface& surface, const std::vector<size_t>& coefficients,
                    const std::vector<Vector>& starts);

// How far a coefficient moves with a unit step in one parameter, and so in a linear predictor.
double UnitOf(const Dual& coefficient);

}  // namespace ogive
