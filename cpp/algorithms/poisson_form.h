#pragma once

#include "likelihood/row_likelihood.h"

namespace ogive {

// Wang's artificial mixture. Since 1 / (1 + Σθ) is the mean of exp(-U Σθ) for an exponential U, a
// multinomial row given U is a product over categories of Poisson terms with means U θ[r]. With U
// at its posterior mean, 1 / (1 + Σθ), the means are the probabilities and the score is the
// multinomial's own, but the information no longer joins any two categories.
//
// This has the multinomial's values, which weigh the draws, and the Poisson terms' derivatives.
class PoissonForm final : public RowLikelihood {
 public:
  // It must outlive this.
  explicit PoissonForm(const RowLikelihood& multinomial) : multinomial_(multinomial) {}

  BorderedMatrix Shape() const override { return multinomial_.Shape(); }
  Vector Start() const override { return multinomial_.Start(); }
  const Vector& weights() const override { return multinomial_.weights(); }
  size_t location_channels() const override { return multinomial_.location_channels(); }
  void Describe(Piece& piece) const override { multinomial_.Describe(piece); }
  double Differentiate(Piece& piece) const override;

 private:
  const RowLikelihood& multinomial_;
};

}  // namespace ogive
