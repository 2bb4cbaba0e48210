// Optimise for balance.
#include "families/cox/fine_gray/lingering_sets.h"

namespace ogive {
namespace {

SurvivalResponse OfEitherKind(SurvivalResponse response, const Vector& competing) {
  response.event = Moved(std::move(response.event), 1, competing);
  return response;
}

void CountRows(LingeringSets& sets) {
  const RiskSets& all = sets.all;
  double weight = 0;
  // Rows are counted too, so that rounding cannot hide a risk set that empties.
  int32_t rows = 0;
  for (size_t set = all.size(); set-- > 0;) {
    for (int32_t i = all.first_censored[set]; i < all.first_row[set + 1]; ++i, ++rows) {
      weight += all.weights[i];
    }
    sets.staying[set] = weight;
    sets.observed[set] = weight += all.events[set];
    rows += all.first_censored[set] - all.first_row[set];
    if (all.has_entry()) {
      for (int32_t e = all.first_entrant[set]; e < all.first_entrant[set + 1]; ++e, --rows) {
        weight -= all.weights[all.entrants[e]];
      }
    }
    if (all.OpensStratum(set)) rows = 0;
    if (rows == 0) weight = 0;
  }
}

}  // namespace

LingeringSets::LingeringSets(const SurvivalResponse& response, const Vector& competing,
                             const Strata& strata, const Weights& weights)
    : all(OfEitherKind(response, competing), strata.codes(), strata.size(), weights.values),
      events(size()),
      observed(size()),
      staying(size()),
      ties(size()),
      carry(size()) {
  for (const int32_t row : all.order) has_event.push_back(response.event[row] != 0);
  CountRows(*this);
  bool lingers = false;
  double emptied = kNaN;
  for (size_t set = 0; set < size(); ++set) {
    if (all.OpensStratum(set)) {
      lingers = false;
      emptied = kNaN;
    } else if (staying[set - 1] > 0) {
      carry[set] = observed[set] / staying[set - 1];
    } else if (lingers) {
      emptied = all.time[set - 1];
    }
    for (int32_t i = all.first_row[set]; i < all.first_censored[set]; ++i) {
      lingers |= !has_event[i];
      if (!has_event[i]) continue;
      events[set] += all.weights[i];
      ties[set] += weights.kind == Weights::Kind::kSampling ? 1 : all.weights[i];
    }
    if (events[set] == 0 || !(emptied >= 0)) continue;
    Fail(kBadValue, "Everyone at risk has an event by time ", emptied,
         strata.Where(all.stratum[set]), ", and others enter later, so Fine and Gray's weights do ",
         "not exist. Leave out the rows that end by that time, or use hazard \"cause-specific\".");
  }
}

Vector LingeringSets::InformativeWeights() const {
  Vector informative(all.frame_rows);
  // How many of the sets before each have an event of interest, and how many through its stratum.
  Codes before(size() + 1);
  for (size_t set = 0; set < size(); ++set) before[set + 1] = before[set] + (events[set] > 0);
  int32_t through = 0;
  for (size_t set = size(), opening = size(); set-- > 0;) {
    if (set < opening) {
      through = before[set + 1];
      for (opening = set; !all.OpensStratum(opening);) --opening;
    }
    for (int32_t i = all.first_row[set]; i < all.first_row[set + 1]; ++i) {
      const int32_t end = i < all.first_censored[set] ? through : before[set + 1];
      const size_t first = all.has_entry() ? all.first_set[i] : opening;
      if (end > before[first]) informative[all.order[i]] = all.weights[i];
    }
  }
  return informative;
}

}  // namespace ogive
