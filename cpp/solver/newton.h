#pragma once

#include "likelihood/likelihood.h"
#include "likelihood/penalised.h"
#include "solver/solution.h"

namespace ogive {

// Newton's method with three safeguards. Where the information is not positive definite, a ridge is
// added until it is. A step is shortened until the log-likelihood rises, which also keeps the
// parameters possible. And a maximum at infinity is recognised and reported, not mistaken for
// convergence. The likelihood's bounds are kept by an active set.
Solution MaximiseByNewton(const Likelihood& likelihood, Vector start,
                          const SolverSettings& settings);

// The same for a penalised likelihood, from a start that is first put within the bounds. If that is
// impossible, the result has no parameters.
Solution MaximiseFrom(const Likelihood& likelihood, const Penalty& penalty, Vector start,
                      const SolverSettings& settings);

}  // namespace ogive
