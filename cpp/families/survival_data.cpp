#include "families/survival_data.h"

#include "formula/parser.h"
#include "response/grouped_times.h"

namespace ogive {

namespace {

// A row that ends in the other cause was at risk of this one through that period. Taking it for
// censored would drop it from the period, and inflate both hazards.
void GroupCompetingTimes(ModelInput& input, SurvivalResponse& response) {
  Frame& frame = input.frame;
  const Vector own = response.event;
  response.event = Moved(ReadSurvival(Parse(input.spec.formula).arguments[0], frame).event, 1,
                         frame.TakeNumbers(Parse(input.spec.competing.value_or("")), "a test"));
  GroupTimes(input.spec.breaks, frame, response);
  response.event = own;
}

}  // namespace

SurvivalData ReadSurvivalData(ModelInput& input) {
  Strata strata(input.formula.right, input.frame);
  RequireCensoredTimes(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadCensoredTimes(input.formula.response, input.frame);
  // With a spline, `breaks` are the times of the slopes in `nonParallel`.
  if (input.spec.baseline != "spline" && input.spec.breaks) {
    input.spec.competing ? GroupCompetingTimes(input, response)
                         : GroupTimes(input.spec.breaks, input.frame, response);
  }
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
