// What the layers that integrate over a model's rows have in common.
#pragma once

#include "model/model.h"

namespace ogive {

// The methods, variances and tests that are left once effects are integrated out.
void DescribeIntegrated(Description& model);

// Tests against the alternative, whose likelihood with the effects integrated out is `larger`. The
// parameters of the effects follow the alternative's, and have the estimates `of_effects`.
ScoreTests TestIntegrated(const Alternative& alternative, const Likelihood& larger,
                          const Vector& of_effects, const Monitor& monitor);

}  // namespace ogive
