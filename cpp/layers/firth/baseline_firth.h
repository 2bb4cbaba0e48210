// Firth's penalty for a model of times, written against `Likelihood` alone. It is half the
// log-determinant of the observed information, as in Heinze and Schemper (2001).
//
// Where pieces are binary trials that is the whole information, as in a regression on person-period
// rows. Otherwise it is the information S of the slopes in their profile likelihood, which is what
// a partial likelihood gives. So it does not depend on how the baseline is parametrised, and adds
// no half event to each of its steps.
//
// Write the inverse of the information as Σ u u'. The gradient of the penalty is then minus half
// the sum of the second derivatives of the score along each u, and those are taken by differences.
// With the baseline left out, there is one u for each slope. Periods share no piece, so their own u
// can be added together and differenced at once.
#pragma once

#include "likelihood/likelihood.h"

namespace ogive {

class BaselineFirth final : public Likelihood {
 public:
  // The likelihood must outlive this. Any bounds must be floors of zero.
  BaselineFirth(const Likelihood& likelihood, bool has_trials)
      : likelihood_(likelihood), bounds_(likelihood.Bounds()), has_trials_(has_trials) {}

  BorderedMatrix Shape() const override { return likelihood_.Shape(); }
  Vector Start() const override { return likelihood_.Start(); }
  std::vector<Bound> Bounds() const override { return bounds_; }
  double total_weight() const override { return likelihood_.total_weight(); }
  // The information only steers the steps: it is the likelihood's, raised for the penalty.
  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override;

 private:
  Vector Curvature(const Likelihood& likelihood, const Vector& at, const Vector& gradient,
                   const std::vector<Vector>& directions) const;

  const Likelihood& likelihood_;
  std::vector<Bound> bounds_;
  bool has_trials_;
};

}  // namespace ogive
