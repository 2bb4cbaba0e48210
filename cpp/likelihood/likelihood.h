#pragma once

#include "numeric/bordered_matrix.h"

namespace ogive {

struct Derivatives {
  explicit Derivatives(BorderedMatrix shape)
      : gradient(shape.size()), information(std::move(shape)) {}

  void Clear() {
    gradient.assign(gradient.size(), 0);
    information.Clear();
  }

  Vector gradient;
  // Minus the Hessian.
  BorderedMatrix information;
};

// A parameter may not fall below `least` or, with `above_previous`, below the parameter before it.
// The maximum may lie on a bound, and the parameter then counts as known in standard errors.
struct Bound {
  size_t index;
  double least = 0;
  bool above_previous = false;
};

// All that a solver needs from a model. The parameters of the band come first.
class Likelihood {
 public:
  virtual ~Likelihood() = default;

  // A zero matrix with the structure of the information.
  virtual BorderedMatrix Shape() const = 0;
  // Parameters with a finite log-likelihood.
  virtual Vector Start() const = 0;
  // The log-likelihood, or -Inf where the parameters are impossible. Unless `derivatives` is null
  // or the result is not finite, it is overwritten with the gradient and information.
  virtual double Evaluate(const Vector& parameters, Derivatives* derivatives) const = 0;
  // The number of observations, which sets the scale of the information.
  virtual double total_weight() const = 0;
  // In order of index. A likelihood that wraps another must pass them on.
  virtual std::vector<Bound> Bounds() const { return {}; }
  // How far values may stray from what the gradient implies, as when each approximates an integral
  // in its own way. A smaller fall in the value does not count against a step.
  virtual double noise() const { return 0; }
  // An evaluation may start from what the one before found, which moves its last digits. After
  // this, results do not depend on what came before.
  virtual void Forget() const {}
};

}  // namespace ogive
