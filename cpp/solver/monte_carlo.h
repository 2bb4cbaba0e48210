// What the Monte Carlo EM algorithms share. Each supplies one step; the rest is done here.
#pragma once

#include <functional>
#include <string>

#include "likelihood/likelihood.h"
#include "numeric/random.h"
#include "solver/solution.h"

namespace ogive {

// The `Method::defaults` for an algorithm that `IterateByMonteCarlo` runs. The tolerance leaves
// every estimate within 0.045 standard errors of the maximum.
inline SolverSettings MonteCarloDefaults() {
  return {.tolerance = 1e-3, .max_iterations = 2000, .accelerate = true};
}

struct MonteCarloMap {
  // An E step with this many draws for each unit, then an M step. The parameters have a finite
  // log-likelihood. A Markov chain may keep its state from one call to the next.
  std::function<Vector(const Vector& parameters, size_t draws, Random& random)> step;
  size_t first_draws = 16;
  // What memory allows.
  size_t most_draws = size_t{1} << 14;
  // What the monitor calls it.
  std::string stage = "Monte Carlo EM";
  // If set, it is called before each round and each verdict, and may make the likelihood that
  // judges more accurate.
  std::function<void(const Vector& parameters, size_t draws)> sharpen;
};

// Repeats the step in short rounds, each of which ends at the mean of its later iterates. A round
// that fails to raise the log-likelihood was mostly noise, and doubles the number of draws. With
// `settings.accelerate`, one that does raise it is prolonged in a straight line while that helps.
//
// How little the estimates move never ends the iteration, since a slow algorithm hardly moves far
// from the maximum. It ends when the gradient and information of `likelihood` put the maximum
// within the tolerance. They only judge: no step is made from them.
Solution IterateByMonteCarlo(const Likelihood& likelihood, const MonteCarloMap& map, Vector start,
                             const SolverSettings& settings);

// An M step: one step of Newton's method on the expected log-likelihood of the complete data, whose
// derivatives these are. Near the maximum that converges as fast as a full M step.
Vector RaiseExpectation(const Derivatives& expected, const Vector& parameters,
                        const std::vector<Bound>& bounds);

// The most that any estimate lies from the maximum, in standard errors. NaN if the information is
// not positive definite.
double DistanceFromMaximum(const Likelihood& likelihood, const Vector& parameters);

}  // namespace ogive
