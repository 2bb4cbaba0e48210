#pragma once

#include "likelihood/likelihood.h"
#include "solver/solution.h"

namespace ogive {

// Newton's method with three safeguards. Where the information is not positive definite, a ridge is
// added until it is. A step is shortened until the log-likelihood rises, which also keeps the
// parameters possible. And a maximum at infinity is recognised and reported, not mistaken for
// convergence. The likelihood's bounds are kept by an active set.
Solution MaximiseByNewton(const Likelihood& likelihood, Vector start,
                          const SolverSettings& settings);

}  // namespace ogive
