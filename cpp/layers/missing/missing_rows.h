// The likelihood with missing covariates as a sum over rows again, so that an outer layer can add a
// random effect or a frailty to each row's linear predictors.
//
// An incomplete row is one piece: the log of its average over what it lacks. Its first channels are
// zero, and shift the linear predictors inside that average. A complete row keeps the outcome's
// pieces, and gains one for its covariates.
#pragma once

#include "layers/missing/row_quadrature.h"

namespace ogive {

class MissingRows final : public RowLikelihood {
 public:
  // The outcome and the chain must outlive this.
  MissingRows(const RowLikelihood& outcome, const CovariateChain& chain, size_t fineness,
              Vector start);
  // The row refers to a member.
  MissingRows(const MissingRows&) = delete;
  MissingRows& operator=(const MissingRows&) = delete;

  const std::vector<bool>& incomplete() const { return incomplete_; }

  BorderedMatrix Shape() const override { return shape_; }
  Vector Start() const override { return start_; }
  std::vector<Bound> Bounds() const override { return outcome_.Bounds(); }
  double noise() const override { return chain_.has_numbers() ? RowQuadrature::kNoise : 0; }
  bool Admits(const Vector& parameters) const override { return outcome_.Admits(parameters); }
  const Vector& weights() const override { return outcome_.weights(); }
  size_t location_channels() const override { return chain_.locations; }
  size_t CountPieces(size_t row) const override {
    return incomplete_[row] ? 1 : outcome_.CountPieces(row) + 1;
  }
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;
  void DifferentiateBatch(PieceBatch& batch) const override;

 private:
  bool IsOutcomePiece(const Piece& piece) const { return piece.index + 1 < CountPieces(piece.row); }
  void Bind(size_t row) const;
  BorderedMatrix FindShape() const;

  const RowLikelihood& outcome_;
  const CovariateChain& chain_;
  std::vector<bool> incomplete_;
  Vector start_;

  // Work space. The row that is bound takes `inputs_`, the values of `channels_`, as parameters.
  mutable Vector inputs_;
  mutable CompletedRow row_{outcome_, chain_, inputs_};
  mutable std::vector<Channel> channels_;
  mutable RowQuadrature quadrature_;
  mutable Completions completions_;
  mutable Vector score_;

  BorderedMatrix shape_;
};

}  // namespace ogive
