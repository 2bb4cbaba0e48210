#pragma once

#include <memory>

#include "families/survival/step_layout.h"
#include "families/survival/step_terms.h"

namespace ogive {

// A step baseline in full. A row's first piece is that of a `ThresholdLikelihood`, and a late entry
// adds a second. Thresholds may depend on covariates, and jumps may be bounded at zero.
class StepLikelihood final : public RowLikelihood {
 public:
  // The design and weights must outlive this.
  StepLikelihood(const LinkPointer& link, StepLayout layout, const DesignMatrix& design,
                 const Vector& weights);
  // The same rows with other terms for each step.
  StepLikelihood(StepLikelihood other, StepTerms terms);

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  std::vector<Bound> Bounds() const override { return bounds_; }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  const Vector& weights() const override { return exits_->weights(); }
  size_t CountPieces(size_t row) const override { return EntersLate(row) ? 2 : 1; }
  bool IsEntryPiece(size_t /*row*/, size_t index) const override { return index == 1; }
  // The channels are eta, the lower threshold and the upper threshold.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;
  void DifferentiateBatch(PieceBatch& batch) const override;
  bool Admits(const Vector& parameters) const override;

  // The same likelihood in its simplest form. Null if it has anything that this form lacks.
  const ThresholdLikelihood* plain() const;
  StepTerms::Spans Spans() const;
  const Brackets& brackets() const { return exits_->brackets(); }
  bool has_parallel_steps() const { return terms_.columns.empty(); }
  // If not, `Shape` fails.
  bool HasRoomForBand() const;

 private:
  // Survival through entry, as rows censored then whose weights are negative.
  struct Entries {
    Entries(const LinkPointer& link, const Brackets& brackets, const DesignMatrix& design,
            const Vector& weights);

    Vector negated_weights;
    ThresholdLikelihood likelihood;
  };

  bool EntersLate(size_t row) const;
  // For each step, the lowest that a row or a bound ties to it.
  std::vector<size_t> LowestTied() const;

  std::shared_ptr<const ThresholdLikelihood> exits_;
  std::shared_ptr<const Entries> entries_;
  StepTerms terms_;
  std::vector<Bound> bounds_;
};

}  // namespace ogive
