#pragma once

#include "likelihood/threshold_likelihood.h"
#include "response/timeline.h"

namespace ogive {

// Where the rows fall among the steps of a cure model's baseline. The last step of each stratum is
// infinite and no parameter: its code is `brackets.open_above()`.
struct CureSteps {
  // Also adds the steps to the timeline.
  CureSteps(const SurvivalResponse& response, const Vector& weights, const Link& link,
            Timeline& timeline);

  // Each row has outlived its lower step. The upper one is that of its event, and is open above
  // for a censored row.
  Brackets brackets;
  Vector event;
  // The last step before each row entered. Empty without late entry.
  Codes entry;
  // log H at each finite step, and the long-term predictor, for a model without covariates.
  Vector start;
  double start_long_term = 0;
};

}  // namespace ogive
