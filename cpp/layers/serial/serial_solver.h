#pragma once

#include <functional>

#include "layers/serial/serial_likelihood.h"
#include "solver/solution.h"

namespace ogive {

// What solving found out besides the maximum.
struct SerialFindings {
  // Of the model with independent errors and no random effects; NaN if it has no maximum.
  double independent_log_lik = kNaN;
  // For a grid, how far a finer one moved the log-likelihood. For particles, its standard error.
  double error = kNaN;
  // For particles, the most that any estimate lies from where other seeds put the maximum, in
  // standard errors.
  double distance = kNaN;
};

// Each method maximises in stages, between which the likelihood is anchored again and made finer.
class SerialSolver {
 public:
  SerialSolver(SerialLikelihood& likelihood, SolverSettings settings);

  Solution Directly();
  Solution ByMonteCarloEm();
  const SerialFindings& findings() const { return findings_; }

 private:
  using Stage = std::function<Solution(const Vector& start, const SolverSettings&)>;

  // The independent fit, extended by the best of a few autoregressions.
  Vector Start();
  Solution Solve(Vector start, const Stage& approach, const Stage& finish);
  void Continue(const Stage& stage, Solution& solution) const;
  // Whether a finer rule changed the log-likelihood, and so was taken up.
  bool Refine(const Vector& parameters);
  // Replaces a sampled log-likelihood by its mean over other seeds.
  void Replicate(Solution& solution);

  SerialLikelihood& likelihood_;
  SolverSettings settings_;
  SerialFindings findings_;
  // Where the independent model has its maximum at infinity, so has this one.
  Vector drift_;
  // The first-order fit, as parameters of this order, with its exact log-likelihood.
  Vector first_order_;
  double first_order_log_lik_ = kNaN;
};

// Whether the fit ran towards errors that never change.
bool IsAtUnitRoot(const SerialLikelihood& likelihood, const Vector& parameters);

}  // namespace ogive
