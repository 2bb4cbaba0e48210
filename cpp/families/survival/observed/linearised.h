// The errors of curves from a sampling design. Each estimate is linearised in the rows' weights,
// and the design gives the variance of the total. A curve's rows are a domain of the sample.
#pragma once

#include "design/survey_design.h"
#include "families/survival/observed/restricted_mean.h"

namespace ogive {

// Of the chance of the formula's event by each time, and so of survival.
Vector DesignErrors(const Sample& sample, const Transitions& steps, const SurveyDesign& design);

// Adds each row's influence on the time lost, times `sign`, to the total of its cluster.
void AddInfluence(const Sample& sample, const Transitions& steps, const TimeLost& lost, double sign,
                  Vector& by_cluster);

}  // namespace ogive
