#pragma once

#include "families/cox/partial_likelihood.h"
#include "model/model.h"

namespace ogive {

// Grambsch and Therneau's test, as `RaoScoreTests` reports it: the score test of letting each slope
// be b + c g(t), where g is the Kaplan-Meier share that has had the event before t. With
// `input.units`, the score's variance is a sandwich.
ScoreTests TestProportionalHazards(const PartialLikelihood& likelihood, const Vector& slopes,
                                   const Encoding& encoding, const SurvivalResponse& response,
                                   ModelInput& input);

}  // namespace ogive
