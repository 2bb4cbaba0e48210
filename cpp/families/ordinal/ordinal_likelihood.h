#pragma once

#include "families/cut_law.h"
#include "families/ordinal_design.h"
#include "likelihood/categorical_likelihood.h"

namespace ogive {

// Any ordinal law on any ordinal design. A piece is one factor of the law. Its channels are the
// linear predictor, the log of the scale if there is one, and each of the factor's cuts.
class OrdinalLikelihood final : public CategoricalLikelihood {
 public:
  // `thresholds` are the best ones for a linear predictor of zero. The references must outlive
  // this.
  OrdinalLikelihood(CutLawPointer law, const OrdinalDesign& design,
                    const CategoricalResponse& response, const Vector& weights, Vector thresholds);

  // Lets `Evaluate` use the loops of ordinal_kernel.h. The law must be the one that these imply,
  // and each row must have one category. `plain` may be null, and must outlive this.
  void UseKernel(const BinaryCoding& coding, LinkPointer link, const ThresholdLikelihood* plain);
  const ThresholdLikelihood* plain() const override { return plain_; }

  // The larger model in which each parallel column has, at each cut after the first, a departure
  // from its slope. Those parameters come last, column by column.
  OrdinalLikelihood WithDepartures() const;

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  // Where thresholds must be in order, a category that no row has exactly may shrink to nothing.
  std::vector<Bound> Bounds() const override;
  bool Admits(const Vector& parameters) const override;
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;
  const OrdinalDesign& design() const { return design_; }

  size_t CountPieces(size_t row) const override { return law_->CountFactors(response().At(row)); }
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;
  void DescribeWholeRow(Piece& piece) const override { DescribeCuts(piece, {0, design_.cuts}); }
  double DifferentiateRange(Piece& piece, CategoryRange range, bool curvature) const override;

 private:
  size_t CountParameters() const;
  void DescribeCuts(Piece& piece, CutList cuts) const;
  // Sets z from the piece's inputs, and clears the derivatives.
  void ComputeZ(const Piece& piece, CutTerms& terms) const;
  // Turns derivatives in z into those in the piece's channels.
  void ChainToChannels(CutTerms& terms, Piece& piece) const;
  double InverseScale(const Piece& piece) const {
    return first_cut_ > 1 ? std::exp(-piece.inputs[1]) : 1;
  }

  CutLawPointer law_;
  const OrdinalDesign& design_;
  Vector thresholds_;
  // The channel of a piece's first cut.
  size_t first_cut_;
  bool has_departures_ = false;
  // Null unless a kernel is used.
  LinkPointer link_;
  BinaryCoding coding_{};
  const ThresholdLikelihood* plain_ = nullptr;
  // Work space, for one factor and for a whole row.
  mutable CutTerms factor_;
  mutable CutTerms whole_;
};

}  // namespace ogive
