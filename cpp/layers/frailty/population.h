#pragma once

#include "layers/frailty/frailty_points.h"
#include "links/link.h"
#include "numeric/dual.h"

namespace ogive {

// Subjects with the same covariates, whose frailties follow one law. Where P(T <= t | f) is
// F(z + f), theirs is the mean of that, which is again a function of the index z alone.
class Population {
 public:
  // The link must outlive this.
  Population(const Link& link, FrailtyKind kind, Dual v, Dual size)
      : link_(link), law_(kind, v.value), v_(std::move(v)), size_(std::move(size)) {}

  bool is_usable() const { return law_.is_usable(); }

  Dual LogSurvival(const Dual& z) const;
  // The index at which a subject with f = 0 would have the population's survival.
  Dual Index(const Dual& z) const;
  // The z whose `Index` is `target`.
  Dual InverseIndex(double target) const;
  // The log of the population's hazard rate over that of a subject with f = 0.
  Dual LogHazardRatio(const Dual& z) const;

 private:
  using Tail = Taylor (Link::*)(double) const;

  // The log of the mean of exp(tail(z + f)).
  Dual LogMean(Tail tail, const Dual& z) const;

  const Link& link_;
  FrailtyLaw law_;
  Dual v_;
  Dual size_;
};

}  // namespace ogive
