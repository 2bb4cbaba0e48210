// Optimise for balance.
#include "families/cure/cure_steps.h"

#include <cmath>

#include "likelihood/risk_sweep.h"

namespace ogive {
namespace {

// Nelson and Aalen's estimate at each risk set.
Vector CumulativeHazard(const RiskSets& sets) {
  Vector hazard(sets.size());
  const DesignMatrix none{sets.rows()};
  RiskSweep(sets, none, false, {}).Visit(false, [&](const SetSums& sums) {
    hazard[sums.set] = sets.events[sums.set] / sums.total;
  });
  for (size_t set = 0; set < sets.size(); ++set) {
    if (!sets.OpensStratum(set)) hazard[set] += hazard[set - 1];
  }
  return hazard;
}

}  // namespace

CureSteps::CureSteps(const SurvivalResponse& response, const Vector& weights, const Link& link,
                     Timeline& timeline)
    : event(response.event) {
  const Strata& strata = timeline.strata;
  const RiskSets sets(response, strata.codes(), strata.size(), weights);
  timeline.step_times = sets.time;
  timeline.step_strata = sets.stratum;
  const Vector hazard = CumulativeHazard(sets);
  const size_t finite = sets.size() - strata.size();
  Codes codes(sets.size(), static_cast<int32_t>(finite) + 1);
  bool has_survivors = false;
  for (size_t stratum = 0; stratum < strata.size(); ++stratum) {
    const size_t end = timeline.Begin(stratum + 1);
    if (end == timeline.Begin(stratum)) {
      Fail(kNoVariation, "There is no event", strata.Where(stratum), ", so a cure model has no ",
           "baseline for it. Merge it with another stratum, or leave its rows out.");
    }
    const size_t last = end - 1;
    has_survivors |= sets.first_censored[last] < sets.first_row[end];
    start_long_term += std::log(hazard[last]) / static_cast<double>(strata.size());
    for (size_t set = timeline.Begin(stratum); set < last; ++set) {
      codes[set] = static_cast<int32_t>(start.size());
      const double share = hazard[set] / hazard[last];
      start.push_back(link.Quantile(share, 1 - share));
    }
  }
  if (!has_survivors) {
    Fail(kNoVariation, "In ", response.name, ", nobody outlives the last event time, so the data ",
         "show no cured group. Leave out \"cure\".");
  }
  if (start.empty()) {
    Fail(kNoVariation, "In ", response.name, ", all events are at one time, so short-term and ",
         "long-term effects cannot be told apart. Leave out \"cure\".");
  }

  brackets.thresholds = finite;
  brackets.lower.assign(weights.size(), brackets.open_below());
  brackets.upper.assign(weights.size(), brackets.open_above());
  if (sets.has_entry()) entry = brackets.lower;
  const std::vector<RiskSpan> spans = sets.Spans();
  for (size_t row = 0; row < spans.size(); ++row) {
    const RiskSpan& span = spans[row];
    if (span.position < 0) continue;
    if (span.before >= 0) entry[row] = codes[span.before];
    (span.event ? brackets.upper : brackets.lower)[row] = codes[span.last];
    if (span.event && !sets.OpensStratum(span.last)) brackets.lower[row] = codes[span.last - 1];
  }
}

}  // namespace ogive
