#pragma once

#include "algorithms/steps/odds_equations.h"

namespace ogive {

// The first of Wang's two stages: the baseline that is best for given coefficients. There is one
// function for each algorithm, and each returns H at every step.
class BaselineStage {
 public:
  // The parameters give the coefficients, and the baseline to start from. Unless it is null,
  // `trace` gains the log-likelihood after each step.
  BaselineStage(const StepProblem& problem, const StepData& data, Vector parameters, Vector* trace);

  Vector Dca();
  Vector Recursive();
  Vector QuasiNewton();
  Vector PoMixtureDca();
  Vector PoMixtureRecursive();
  Vector PhMixture();

 private:
  using MStep = Vector (*)(const StepData&, const Load&, const Vector&);

  Vector PoMixture(MStep maximise);
  // Repeats a step from the start until it settles, and records each.
  Vector Iterate(const std::function<Vector(const Vector&)>& step);
  Vector Recorded(Vector h);
  // The log-likelihood at a baseline, and its gradient in the jumps.
  double Evaluate(const Vector& jumps, Vector& gradient);

  const Likelihood& likelihood_;
  const StepData& data_;
  Vector parameters_;
  std::unique_ptr<Transform> transform_;
  Vector start_;
  Derivatives derivatives_;
  Vector* trace_;
};

}  // namespace ogive
