#pragma once

#include "layers/frailty/frailty_classes.h"
#include "layers/frailty/frailty_points.h"
#include "links/link.h"
#include "numeric/dual.h"

namespace ogive {

// Subjects with the same covariates, whose frailties follow one law. Where P(T <= t | f) is
// F(z + f), theirs is the mean of that, which is again a function of the index z alone.
class Population {
 public:
  // The link must outlive this.
  Population(const Link& link, FrailtyKind kind, Dual v, const FittedClasses& classes)
      : link_(link), law_(kind, v.value), v_(std::move(v)) {
    if (kind == FrailtyKind::kBinary) classes_ = classes.At(v_);
  }

  bool is_usable() const { return law_.is_usable(); }

  Dual LogSurvival(const Dual& z) const;
  // The index at which a subject with f = 0 would have the population's survival.
  Dual Index(const Dual& z) const;
  // The z whose `Index` is `target`.
  Dual InverseIndex(double target) const;
  // The log of the population's hazard rate over that of a subject with f = 0.
  Dual LogHazardRatio(const Dual& z) const;

  // Values of f that stand for its law, for a model in which it does more than shift the index.
  std::vector<Atom> Atoms() const;

 private:
  using Tail = Taylor (Link::*)(double) const;

  // The log of the mean of exp(tail(z + f)).
  Dual LogMean(Tail tail, const Dual& z) const;

  const Link& link_;
  FrailtyLaw law_;
  Dual v_;
  // Empty for a continuous law.
  std::vector<Atom> classes_;
};

}  // namespace ogive
