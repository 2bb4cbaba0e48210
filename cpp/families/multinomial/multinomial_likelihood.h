#pragma once

#include "design/design.h"
#include "likelihood/categorical_likelihood.h"

namespace ogive {

// log(p[r] / p[0]) = x'b[r] + offset, for each category r after the first. The parameters are b[1],
// b[2] and so on, and the channels are those linear predictors.
class MultinomialLikelihood final : public CategoricalLikelihood {
 public:
  // All must outlive this.
  MultinomialLikelihood(const CategoricalResponse& response, const Design& design,
                        const Vector& weights)
      : CategoricalLikelihood(response, weights), design_(design) {}

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  // The tuned loop of multinomial_kernel.h, unless rows are partly classified.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  size_t location_channels() const override { return response().categories() - 1; }
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override {
    return DifferentiateRange(piece, response().At(piece.row), /*curvature=*/true);
  }
  // Also tuned unless rows are partly classified.
  void DifferentiateBatch(PieceBatch& batch) const override;
  void DescribeWholeRow(Piece& piece) const override { Describe(piece); }
  double DifferentiateRange(Piece& piece, CategoryRange range, bool curvature) const override;

  const DesignMatrix& design() const { return design_.matrix; }

 private:
  const Design& design_;
};

}  // namespace ogive
