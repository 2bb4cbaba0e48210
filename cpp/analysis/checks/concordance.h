// Harrell's C: of the pairs whose outcomes are known to be in one order, the share that the scores
// put in that order too, with tied scores halved.
#pragma once

#include "analysis/checks/observed.h"

namespace ogive {

struct Concordance {
  // NaN if no pair can be compared.
  double estimate = kNaN;
  double pairs = 0;
  // Its slope in the weight of each row.
  Vector influence;
};

// A higher score predicts a higher or later outcome. Pairs lie within a stratum. A row censored at
// the time of an event outlasts it, and one that enters then or later is not compared with it.
Concordance FindConcordance(const Vector& scores, const Observed& seen);

}  // namespace ogive
