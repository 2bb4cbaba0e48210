// What Cox's model has in both its forms, with random effects and without.
#pragma once

#include "design/design.h"
#include "model/model.h"
#include "response/risk_sets.h"
#include "response/timeline.h"

namespace ogive {

Design BuildCoxDesign(ModelInput& input, const RiskSets& sets);
// As `Nesting::measure`.
std::string CoxMeasure(const std::string& ties, const Strata& strata);

}  // namespace ogive
