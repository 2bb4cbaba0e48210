#pragma once

#include "families/survival/smooth_likelihood.h"
#include "families/survival/time_slopes.h"

namespace ogive {

// P(T <= t) = F(alpha(t) + eta + v(t)), for a spline baseline and the v of `TimeSlopes`. That is
// the parallel model with each row's e^alpha multiplied by its e^v.
class VaryingLikelihood final : public RowLikelihood {
 public:
  // Both must outlive this.
  VaryingLikelihood(const SmoothLikelihood& parallel, const TimeSlopes& slopes)
      : parallel_(parallel), slopes_(slopes) {}

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  std::vector<Bound> Bounds() const override { return parallel_.Bounds(); }
  bool Admits(const Vector& parameters) const override { return parallel_.Admits(parameters); }
  const Vector& weights() const override { return parallel_.weights(); }
  size_t CountPieces(size_t row) const override { return parallel_.CountPieces(row); }
  bool IsEntryPiece(size_t row, size_t index) const override {
    return parallel_.IsEntryPiece(row, index);
  }
  // The channels are the parallel model's three, and then v where each of its last two reads alpha.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

 private:
  const SmoothLikelihood& parallel_;
  const TimeSlopes& slopes_;
  mutable Piece inner_;
};

}  // namespace ogive
