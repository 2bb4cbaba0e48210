#pragma once

#include "algorithms/steps/odds_equations.h"

namespace ogive {

// The first of Wang's two stages: the baseline that is best for given coefficients. There is one
// function for each algorithm, and each returns H at every step.
class BaselineStage {
 public:
  // The parameters give the coefficients, and the baseline to start from.
  BaselineStage(const StepProblem& problem, const StepData& data, Vector parameters);

  Vector Dca();
  Vector Recursive();
  Vector QuasiNewton();
  Vector PoMixtureDca();
  Vector PoMixtureRecursive();
  Vector PhMixture();

 private:
  using MStep = Vector (*)(const StepData&, const Load&, const Vector&);

  Vector PoMixture(MStep maximise);
  // The log-likelihood at a baseline, and its gradient in the jumps.
  double Evaluate(const Vector& jumps, Vector& gradient);

  const Likelihood& likelihood_;
  const StepData& data_;
  Vector parameters_;
  std::unique_ptr<Transform> transform_;
  Vector start_;
  Derivatives derivatives_;
};

}  // namespace ogive
