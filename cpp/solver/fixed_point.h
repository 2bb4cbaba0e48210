// What the published algorithms share. Each supplies one step; the rest is done here.
#pragma once

#include <functional>
#include <string>

#include "likelihood/likelihood.h"
#include "solver/solution.h"

namespace ogive {

// The `Method::defaults` for an algorithm that `IterateToMaximum` runs.
inline SolverSettings FixedPointDefaults() {
  return {.tolerance = 1e-9, .max_iterations = 10000, .accelerate = true};
}

struct FixedPointMap {
  // What the monitor calls it, such as "EM".
  std::string stage;
  // One iteration, from a state with a finite log-likelihood.
  std::function<Vector(const Vector& state)> step;
  // The likelihood's parameters at a state. If empty, states are parameters. Acceleration is linear
  // in the state, so it works best where the state is unconstrained.
  std::function<Vector(const Vector& state)> parameters;
  // Optional: the state with whatever is creeping towards a bound put there. It is tried once gains
  // are small, and kept unless it is lower.
  std::function<Vector(const Vector& state)> settle;
};

// Repeats the map. An iteration is one use of it, and the log-likelihood never falls by more than
// its rounding error: a step that would lower it is shortened. With `settings.accelerate`, every
// third step starts from the squared extrapolation (SQUAREM) of the two before, and is kept only if
// it ends higher.
//
// Small gains do not end the iteration, because a slow algorithm makes them far from the maximum.
// They only prompt the test that Newton's method uses, on the gradient and information.
Solution IterateToMaximum(const Likelihood& likelihood, const FixedPointMap& map, Vector start,
                          const SolverSettings& settings);

// Whether a full Newton step from here would gain less than the tolerance.
bool IsAtMaximum(const Likelihood& likelihood, const Vector& parameters,
                 const SolverSettings& settings);

// Sets the log-likelihood, information, drift and status of the point that some algorithm reached,
// and leaves its parameters, iterations and trace alone.
void Judge(const Likelihood& likelihood, const SolverSettings& settings, Solution& solution);

}  // namespace ogive
