#pragma once

#include "design/encoding.h"
#include "families/cure/cure_tail.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

// Survival is exp(-e^ζ G(t)), where G is the distribution function of another model of times, the
// short-term one. Its pieces have three channels: η, and the baseline at each end of an interval.
// The parameters are that model's, and then the coefficients of ζ.
class PromotionLikelihood final : public RowLikelihood {
 public:
  // The long-term design starts with an intercept. All of these must outlive this. `cured` is a
  // rough guess at the cured fraction.
  PromotionLikelihood(const RowLikelihood& short_term, const CureTail& tail,
                      const DesignMatrix& long_term, double cured);

  BorderedMatrix Shape() const override;
  Vector Start() const override { return start_; }
  std::vector<Bound> Bounds() const override { return short_term_.Bounds(); }
  bool Admits(const Vector& parameters) const override { return short_term_.Admits(parameters); }
  const Vector& weights() const override { return short_term_.weights(); }
  size_t CountPieces(size_t row) const override { return short_term_.CountPieces(row); }
  bool IsEntryPiece(size_t row, size_t index) const override {
    return short_term_.IsEntryPiece(row, index);
  }
  // The channels are η, ζ and the baseline's two.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

  size_t first_long_term() const { return first_long_term_; }

 private:
  Vector FindStart(double cured) const;
  Jet<4> Term(const Piece& piece) const;

  const RowLikelihood& short_term_;
  const CureTail& tail_;
  const DesignMatrix& long_term_;
  size_t first_long_term_;
  LinkPointer cloglog_ = MakeLink({"cloglog"});
  mutable Piece inner_;
  Vector start_;
};

}  // namespace ogive
