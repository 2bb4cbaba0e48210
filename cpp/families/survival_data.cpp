#include "families/survival_data.h"

#include "response/grouped_times.h"

namespace ogive {

SurvivalData ReadSurvivalData(ModelInput& input) {
  Strata strata(input.formula.right, input.frame);
  RequireCensoredTimes(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadCensoredTimes(input.formula.response, input.frame);
  // With a spline, `breaks` are the times of the slopes in `nonParallel`.
  if (input.spec.baseline != "spline") GroupTimes(input.spec.breaks, input.frame, response);
  strata.Read(input.frame);
  input.facts.intervals = !response.upper.empty();
  input.facts.late_entry = MaxAbs(response.entry) > 0;
  Timeline timeline(std::move(strata), response);
  return {std::move(response), std::move(timeline)};
}

void NameStrata(const Strata& strata, Codes of_entry, Baseline& baseline) {
  baseline.strata = strata.Labels();
  if (strata.is_stratified()) baseline.stratum = std::move(of_entry);
}

}  // namespace ogive
