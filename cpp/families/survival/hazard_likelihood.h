#pragma once

#include <memory>

#include "design/encoding.h"
#include "families/survival/step_terms.h"
#include "families/survival/steps.h"
#include "likelihood/row_likelihood.h"
#include "links/link.h"

namespace ogive {

// The periods in which each row is at risk. A period without events, or with nothing but events,
// has a hazard of 0 or 1 whatever the covariates, so it is not counted.
struct Exposure {
  Exposure(const Steps& steps, const Link& link);

  bool IsSilent(size_t row) const { return first[row] == end[row]; }

  // For each step, its period or kInfiniteStep.
  Codes period;
  // For each period, its share of events on the link's scale.
  Vector start;
  // For each row.
  Codes first;
  Codes end;
  // Whether its last period ends in its event.
  std::vector<bool> event;
  // The rows, arranged so that neighbours are at risk in much the same periods.
  Codes order;
};

// P(T = t | T >= t) = F(alpha_t + eta), where alpha_t may depend on covariates. A row has one piece
// for each period at risk; the table of rows by periods is never stored.
class HazardLikelihood final : public RowLikelihood {
 public:
  // All but the terms must outlive this.
  HazardLikelihood(const Link& link, const Exposure& exposure, StepTerms terms,
                   const DesignMatrix& design, const Vector& weights)
      : link_(link),
        exposure_(exposure),
        terms_(std::move(terms)),
        design_(design),
        weights_(weights) {}

  BorderedMatrix Shape() const override;
  Vector Start() const override;
  // Takes a block of rows through each of its periods in turn.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

  const Vector& weights() const override { return weights_; }
  size_t CountPieces(size_t row) const override {
    return exposure_.end[row] - exposure_.first[row];
  }
  // The channels are eta and the period's terms.
  void Describe(Piece& piece) const override;
  double Differentiate(Piece& piece) const override;

 private:
  class Kernel;

  const Link& link_;
  const Exposure& exposure_;
  StepTerms terms_;
  const DesignMatrix& design_;
  const Vector& weights_;
};

}  // namespace ogive
