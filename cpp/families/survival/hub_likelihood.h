// Where exact times are mixed with intervals, there is a step at each exact time, and an interval
// ties together two steps that may be thousands apart. The information then has no narrow envelope.
//
// But the exact times hold neighbouring steps together far more tightly than that, so the baseline
// can only move smoothly on the scale of an interval. In the one term that ties its ends, the outer
// product of its score, each end is therefore replaced by a mixture of the two nearest hubs: steps
// that are a small part of a typical interval apart. Only the hubs' rows of the band are then long.
//
// The value and the gradient are exact, and so is the maximum.
#pragma once

#include <memory>

#include "families/survival/step_likelihood.h"

namespace ogive {

class HubLikelihood final : public Likelihood {
 public:
  // Null unless the likelihood, which must outlive the result, needs hubs and allows them.
  static std::unique_ptr<HubLikelihood> For(const StepLikelihood& rows);
  // With hubs at most `spacing` steps apart.
  HubLikelihood(const StepLikelihood& rows, size_t spacing);

  BorderedMatrix Shape() const override;
  Vector Start() const override { return rows_.Start(); }
  std::vector<Bound> Bounds() const override { return rows_.Bounds(); }
  double total_weight() const override { return rows_.total_weight(); }
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

 private:
  bool IsWide(size_t row) const;
  void PlaceHubs(size_t begin, size_t end, size_t spacing, const std::vector<bool>& fixed);
  void AppendMixture(size_t step, double weight, const Vector& heights, SparseVector& out) const;

  const StepLikelihood& rows_;
  // For each step, the nearest hubs at or below and at or above it.
  Codes below_;
  Codes above_;
  std::vector<size_t> envelope_;
};

// The form that a solver should climb.
inline const Likelihood& Solvable(const Likelihood& rows,
                                  const std::unique_ptr<HubLikelihood>& hubs) {
  return hubs ? *hubs : rows;
}

}  // namespace ogive
