// Cox's partial likelihood. A risk set with events of total weight d contributes
//
//     Σ_events w η  -  d log S  -  c(log S - log D + log d),
//
// where S and D sum w e^η over the set and over its events, and c is Efron's correction. Write m
// and V for the mean and variance of x under S, and n and W under D. The set's information is
//
//     (d + c') V  -  c' W  +  c'' (m - n)(m - n)'.
//
// The second moments in V and W are gathered row by row, so a pass costs O((rows + sets) p²).
#pragma once

#include "likelihood/likelihood.h"
#include "likelihood/risk_sweep.h"

namespace ogive {

class PartialLikelihood final : public Likelihood {
 public:
  // The design's rows are in the frame's order. The sets must outlive this.
  PartialLikelihood(const RiskSets& sets, DesignMatrix design, bool efron);

  // Tied sets then get the terms of exact_ties.h. `Sweep` goes on as it was.
  void UseExactTies();
  bool has_exact_ties() const { return exact_; }

  BorderedMatrix Shape() const override { return {EnvelopeMatrix(), design_.columns.size()}; }
  Vector Start() const override { return Vector(design_.columns.size()); }
  double Evaluate(const Vector& slopes, Derivatives* derivatives) const override {
    return EvaluateScaled(slopes, {}, derivatives);
  }
  double total_weight() const override { return Sum(sets_.events); }

  // With each set's term multiplied by its entry in `scale`, unless that is empty.
  double EvaluateScaled(const Vector& slopes, const Vector& scale, Derivatives* derivatives) const;

  RiskSweep Sweep(const Vector& slopes) const { return {sets_, design_, efron_, slopes}; }
  const RiskSets& sets() const { return sets_; }
  // By position.
  const DesignMatrix& design() const { return design_; }

 private:
  // `may_follow` allows the shortcut of mean_products.h.
  double EvaluateBySweep(const Vector& slopes, const Vector& scale, Derivatives* derivatives,
                         bool may_follow = true) const;

  const RiskSets& sets_;
  DesignMatrix design_;
  bool efron_;
  bool exact_ = false;
};

}  // namespace ogive
