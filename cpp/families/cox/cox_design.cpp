#include "families/cox/cox_design.h"

namespace ogive {

// Slopes are identified only by differences within risk sets.
Design BuildCoxDesign(ModelInput& input, const RiskSets& sets) {
  Vector informative(sets.frame_rows);
  for (size_t i = 0; i < sets.rows(); ++i) informative[sets.order[i]] = sets.weights[i];
  const bool is_connected = !sets.has_entry() && sets.stratum.front() == sets.stratum.back();
  const Codes groups = is_connected ? Codes() : sets.ConnectedGroups();
  return BuildDesign(
      input.formula.right, input.frame,
      {.strata = is_connected ? nullptr : &groups, .informative_weights = &informative});
}

std::string CoxMeasure(const std::string& ties, const Strata& strata) {
  return Cat("who has each event, by Cox's partial likelihood with ", ties, " ties and ",
             strata.is_stratified() ? strata.Form() : "no strata");
}

}  // namespace ogive
