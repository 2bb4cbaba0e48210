#pragma once

#include "layers/serial/serial_likelihood.h"

namespace ogive {

// The likelihood's information costs a gradient for each parameter. This computes it once, and from
// then on gives Newton's method an update of it from the gradients seen (BFGS).
class SecantSteering final : public Likelihood {
 public:
  explicit SecantSteering(const SerialLikelihood& exact) : exact_(exact) {}

  BorderedMatrix Shape() const override { return exact_.Shape(); }
  Vector Start() const override { return exact_.Start(); }
  double total_weight() const override { return exact_.total_weight(); }
  double noise() const override { return exact_.noise(); }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  // For when the likelihood has changed a little: keeps the curvature, but not the last gradient.
  void ForgetGradient() { last_.clear(); }

 private:
  void Update(const Vector& step, const Vector& fall) const;

  const SerialLikelihood& exact_;
  mutable Matrix curvature_;
  mutable Vector last_;
  mutable Vector last_gradient_;
  mutable double last_log_lik_ = -kInfinity;
};

}  // namespace ogive
