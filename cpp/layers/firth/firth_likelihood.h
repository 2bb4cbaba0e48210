// Firth's penalised log-likelihood, l + log|I| / 2, where I is the expected information. The
// penalty falls without bound as fitted probabilities reach 0 or 1, so the maximum stays finite
// under separation.
//
// A row adds X' (Σ p g g') X to I, where X holds the weights of its channels, and p, g and H are a
// category's probability and the gradient and Hessian of its log. With M = X I⁻¹ X', the row's part
// in the gradient of the penalty is therefore
//
//     X' Σ p ((g' M g / 2) g + H M g).
#pragma once

#include "likelihood/categorical_likelihood.h"

namespace ogive {

class FirthLikelihood final : public Likelihood {
 public:
  // The likelihood must outlive this, and every row's category must be known.
  explicit FirthLikelihood(const CategoricalLikelihood& likelihood) : likelihood_(likelihood) {}

  BorderedMatrix Shape() const override;
  Vector Start() const override { return likelihood_.Start(); }
  // The value and gradient are exact. The penalty's part of the information, which only steers the
  // steps, is that of the counts that it adds in effect: exact for a saturated logit model.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  double total_weight() const override { return likelihood_.total_weight(); }

 private:
  const CategoricalLikelihood& likelihood_;
};

}  // namespace ogive
