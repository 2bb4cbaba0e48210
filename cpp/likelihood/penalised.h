#pragma once

#include <cmath>
#include <functional>

#include "likelihood/likelihood.h"

namespace ogive {

// What is taken off a log-likelihood. Unless `derivatives` is null, it takes its own off those too.
using Penalty = std::function<double(const Vector& parameters, Derivatives* derivatives)>;

class PenalisedLikelihood final : public Likelihood {
 public:
  // Both must outlive this. The penalty may be empty.
  PenalisedLikelihood(const Likelihood& base, const Penalty& penalty)
      : base_(base), penalty_(penalty) {}

  BorderedMatrix Shape() const override { return base_.Shape(); }
  Vector Start() const override { return base_.Start(); }
  double total_weight() const override { return base_.total_weight(); }
  std::vector<Bound> Bounds() const override { return base_.Bounds(); }
  double noise() const override { return base_.noise(); }

  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override {
    const double log_lik = base_.Evaluate(parameters, derivatives);
    if (!std::isfinite(log_lik) || !penalty_) return log_lik;
    const double penalty = penalty_(parameters, derivatives);
    return std::isfinite(penalty) ? log_lik - penalty : -kInfinity;
  }

 private:
  const Likelihood& base_;
  const Penalty& penalty_;
};

}  // namespace ogive
