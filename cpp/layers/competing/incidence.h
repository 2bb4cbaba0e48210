// The absolute risk of an event, from the hazards of the event and of its rivals. Time is cut into
// steps. Someone still free of events has the event in a step with chance a, and one of either kind
// with chance b, so the risk is Σ a Π(1 - b), the product being over the earlier steps.
#pragma once

#include <vector>

#include "numeric/dual.h"

namespace ogive {

struct RiskStep {
  // From each cause's chance among those at risk at one time. Chances that a model makes add up to
  // more than one are scaled back.
  static RiskStep OfChances(const Dual& event, const Dual& competing);
  // From each cause's cumulative hazard over a short stretch, in which their ratio is constant.
  static RiskStep OfHazards(const Dual& event, const Dual& competing);

  Dual event;
  Dual either;
};

// log(-log(1 - risk)) after the first `count` steps.
Dual IncidenceIndex(const std::vector<RiskStep>& steps, size_t count);

}  // namespace ogive
