#pragma once

#include "families/survival_data.h"

namespace ogive {

// A step or spline baseline cannot tell the cured from those whose event is yet to come. So in each
// stratum follow-up is closed at the earliest time by which every event could have happened:
// whoever is not cured and has had no event has it then, and whoever outlives it is cured.
struct CureTail {
  enum class Exit : uint8_t {
    kCensored,
    // An event that contributes the chance of an interval or a step, or else a density.
    kEvent,
    kExactEvent,
    // Its event may be the one that closes follow-up.
    kLastEvent,
    kCured,
    // It entered when only the cured were left, and says nothing.
    kEnteredCured,
  };

  // If it `closes`, this rewrites the data as the baseline sees them, with last events and the
  // cured as censored. A parametric baseline needs no closing.
  CureTail(bool closes, ModelInput& input, SurvivalData& data);

  std::vector<Exit> exits;
  // For each stratum, when it closes. Inf if it does not.
  Vector ends;
};

}  // namespace ogive
