#pragma once

#include "design/encoding.h"
#include "families/cure/cure_steps.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

// Survival is exp(-e^ζ G), where G = F(log H + η) rises from 0 to 1. With cloglog that is the PH-PH
// model. The parameters are log H at each step, the slopes of η and then the coefficients of ζ.
class CureLikelihood final : public RowLikelihood {
 public:
  // The long-term design starts with an intercept. All of these must outlive this.
  CureLikelihood(const Link& link, const CureSteps& steps, const DesignMatrix& short_term,
                 const DesignMatrix& long_term, const Vector& weights);

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  const Vector& weights() const override { return weights_; }
  size_t CountPieces(size_t row) const override;
  bool IsEntryPiece(size_t /*row*/, size_t index) const override { return index == 1; }
  // The channels are η, ζ and log H at the lower and upper step.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

  size_t first_short_term() const { return steps_.start.size(); }
  size_t first_long_term() const { return first_short_term() + short_term_.columns.size(); }

 private:
  const Link& link_;
  const CureSteps& steps_;
  const DesignMatrix& short_term_;
  const DesignMatrix& long_term_;
  const Vector& weights_;
  LinkPointer cloglog_ = MakeLink({"cloglog"});
};

}  // namespace ogive
