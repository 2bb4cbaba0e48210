// A frailty likelihood often has several maxima, and a plateau where the frailty vanishes. So
// Newton's method is run from several laws, and on the simpler models that the fit is tested
// against.
#pragma once

#include <vector>

#include "layers/frailty/frailty_likelihood.h"
#include "solver/solution.h"

namespace ogive {

// Log-likelihoods that differ by less than this belong to one maximum.
inline constexpr double kSameMaximum = 1e-3;

struct Ascent {
  Vector start;
  Solution solution;
  // Whether it ended with a positive definite information. Only the best is sure to hold that.
  bool is_curved;
};

struct FrailtySearch {
  const Solution& best() const { return ascents[0].solution; }
  // The log-likelihood of each maximum that was reached, from the highest down.
  Vector Maxima() const;
  // Whether the law ran to the edge of its range, or the frailty vanished.
  bool IsAtEdge() const;

  // The best first.
  std::vector<Ascent> ascents;
  // The fit with no frailty.
  Solution without;
  // The maximum when the law is the same for all. NaN if it is so anyway, or was not found.
  double constant_log_lik = kNaN;
};

// Whether Newton's method ended at a maximum, perhaps one at infinity.
bool ReachedMaximum(const Solution& solution);

// Whether it was following a variance that grows for ever. That path is curved, since the slopes
// grow too, so the solver does not see it as a drift.
bool RanAway(const FrailtyUnits& units, const Solution& solution);

FrailtySearch SearchFrailty(const FrailtyLikelihood& likelihood, const SolverSettings& settings);

}  // namespace ogive
