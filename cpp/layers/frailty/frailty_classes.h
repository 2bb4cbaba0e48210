// A frailty that takes one of a few values. The lowest class has f = 0, and each next one adds a
// positive step. The log odds of being above the lowest class is v, and at each later cut they fall
// by a positive gap. So the classes follow a proportional odds model, and two of them are the
// binary law.
#pragma once

#include <vector>

#include "numeric/dual.h"
#include "numeric/elementary.h"

namespace ogive {

inline constexpr size_t kMostClasses = 5;

// The log probability of each class, as `Jet`s or `Dual`s.
template <class Number>
std::vector<Number> LogShares(Number v, const std::vector<Number>& gaps) {
  const auto log_chance = [](const Number& log_odds) {
    return -Chain(Log1pExpAt(-log_odds.value), -log_odds);
  };
  std::vector<Number> shares{log_chance(-v)};
  for (const Number& gap : gaps) {
    const Number next = v - gap;
    shares.push_back(log_chance(v) + log_chance(-next) + Chain(Log1mExpAt(-gap.value), -gap));
    v = next;
  }
  shares.push_back(log_chance(v));
  return shares;
}

// One value of a frailty, in a fitted law.
struct Atom {
  Dual f;
  Dual log_share;
};

struct FittedClasses {
  // The steps, and then the logs of the gaps, are the parameters from `first` on.
  static FittedClasses Estimated(size_t classes, const Vector& parameters, size_t first);

  std::vector<Atom> At(const Dual& v) const;

  // Empty for a continuous law.
  std::vector<Dual> steps;
  std::vector<Dual> gaps;
};

}  // namespace ogive
