#pragma once

#include "likelihood/row_likelihood.h"
#include "response/categorical_response.h"

namespace ogive {

class ThresholdLikelihood;

// A likelihood that also knows the probability of the outcomes that a row did not have. Expected
// information, EM and Firth's penalty are written once on that, for ordered and unordered outcomes.
class CategoricalLikelihood : public RowLikelihood {
 public:
  // Both must outlive this.
  CategoricalLikelihood(const CategoricalResponse& response, const Vector& weights)
      : response_(response), weights_(weights) {}

  const CategoricalResponse& response() const { return response_; }
  const Vector& weights() const final { return weights_; }

  // Makes `piece.row` one piece, with the channels that any outcome of it would need.
  virtual void DescribeWholeRow(Piece& piece) const = 0;
  // For such a piece, the log-probability of a range. Sets the gradient and, with `curvature`, the
  // Hessian; neither means anything if the result is not finite.
  virtual double DifferentiateRange(Piece& piece, CategoryRange range, bool curvature) const = 0;

  // The same likelihood as a plain cumulative model with one category in each row, if it is one.
  virtual const ThresholdLikelihood* plain() const { return nullptr; }

 private:
  const CategoricalResponse& response_;
  const Vector& weights_;
};

}  // namespace ogive
