// Cox's exact partial likelihood for times that are truly discrete. Given that d of a risk set have
// the event, the chance that it is those who did is their product of risks over e(d), the sum of
// that product over all subsets of size d. This is conditional logistic regression.
//
// A new member of risk r turns e(k) into e(k) + r e(k - 1). Drawing a subset in proportion to its
// product then gives a mixture of two laws, so the mean and variance of its sum of x, which are the
// derivatives of log e(k), follow without any subtraction.
#pragma once

#include "design/encoding.h"
#include "likelihood/likelihood.h"
#include "response/risk_sets.h"

namespace ogive {

// Fails unless the weights are whole numbers, and the ties few enough to sum over.
void RequireExactTies(const RiskSets& sets, size_t columns);

// Adds the terms of the sets that have more than one event, each times its `scale`. The design's
// rows are in order of position.
double AddTiedSets(const RiskSets& sets, const DesignMatrix& design, const Vector& slopes,
                   const Vector& scale, Derivatives* derivatives);

}  // namespace ogive
