#pragma once

#include "model/description.h"

namespace ogive {

// The types of `residuals`. A description offers each as "residuals.<type>".
const Strings& ResidualTypes();
std::string UsualResidual(const Traits& traits);

// Whether the baseline is estimated from risk sets, as Cox's and Fine and Gray's are.
inline bool UsesRiskSets(const Spec& spec) { return !spec.ties.empty(); }
// Whether each slope is the log of a ratio of hazards that is the same at all times.
bool HasProportionalHazards(const Spec& spec, const Outline& outline);

// Offers those types, "assess" and "optimism", once all else has been described.
void DescribeChecks(Description& model);

}  // namespace ogive
