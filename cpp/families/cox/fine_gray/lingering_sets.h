// Fine and Gray's risk sets. A row that had a competing event lingers in the later ones, weighted
// by the estimated chance that it would still have been under observation.
//
// From one event time to the next, those weights all change by one factor: the number now at risk
// over the number left after the last time. That is the product-limit estimate of censoring and of
// late entry together (Geskus, 2011), with an event counted before a censoring that it ties with.
#pragma once

#include "response/risk_sets.h"
#include "response/timeline.h"

namespace ogive {

struct LingeringSets {
  // `response` has the events of interest. Fails where late entry leaves the weights undefined.
  LingeringSets(const SurvivalResponse& response, const Vector& competing, const Strata& strata,
                const Weights& weights);

  size_t size() const { return all.size(); }
  // What the weights of lingering rows are multiplied by after this set; zero if it is the last.
  double Onward(size_t set) const { return set + 1 < size() ? carry[set + 1] : 0; }
  // For each row of the frame, its weight if it is ever compared with an event, or else zero.
  Vector InformativeWeights() const;

  // A set for each time of an event of either kind.
  RiskSets all;
  // For each position, whether it ends in the event of interest.
  std::vector<bool> has_event;
  // For each set: the weight of those events, of the rows under observation, and of those of them
  // that have no event of either kind.
  Vector events;
  Vector observed;
  Vector staying;
  // How many events of interest are tied: their weight or, with sampling weights, their rows.
  Vector ties;
  // The factor from the set before; zero at the start of a stratum.
  Vector carry;
};

}  // namespace ogive
