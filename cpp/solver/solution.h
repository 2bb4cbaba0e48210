#pragma once

#include <optional>

#include "core/monitor.h"
#include "numeric/bordered_matrix.h"

namespace ogive {

struct SolverSettings {
  // Converged once a full Newton step would raise the log-likelihood by less than this. The default
  // leaves each estimate within about 1e-5 standard errors of the maximum.
  double tolerance = 1e-10;
  int max_iterations = 100;
  Monitor monitor;
  // For fixed-point methods. The option `accelerate` applies where this is on by default.
  bool accelerate = false;
  // For methods that draw random numbers.
  uint64_t seed = 1;
};

// How a Monte Carlo method ended.
struct MonteCarloError {
  // For each unit, in the last E step.
  size_t draws;
  // The most that any estimate lies from the maximum, in standard errors.
  double error;
};

struct Solution {
  enum class Status {
    // No step raised the log-likelihood, yet the point is not a maximum.
    kStalled,
    kOutOfIterations,
    // The log-likelihood rises for ever along `drift`, so some estimate is infinite.
    kDiverged,
    // The gradient is small and the information positive definite.
    kConverged,
  };

  Status status = Status::kStalled;
  Vector parameters;
  double log_lik = kNaN;
  int iterations = 0;
  // The log-likelihood at the start and after each iteration.
  Vector trace;
  // If an iteration is a loop of its own: for each, the log-likelihood after each step of that.
  std::vector<Vector> inner_trace;
  // At the solution. Empty if it is not positive definite.
  std::optional<BorderedFactor> information;
  Vector drift;
  // It drifted to the edge of a law's range, which is a boundary and not separation.
  bool at_edge = false;
  std::optional<MonteCarloError> monte_carlo;
};

}  // namespace ogive
