#pragma once

#include "numeric/vector.h"
#include "response/survival_response.h"

namespace ogive {

// Where one row stands among the risk sets.
struct RiskSpan {
  // -1 for a row that is in no set.
  int32_t position = -1;
  // It is in the sets after `before`, through `last`. -1 if it is in its stratum's first.
  int32_t before = -1;
  int32_t last = -1;
  bool event = false;
};

// The rows at risk at each event time. Sets are numbered by stratum and then by time. A row belongs
// to a run of consecutive sets; one that belongs to none says nothing and is left out.
//
// Rows are sorted by their last set, events first, and are known by that position.
struct RiskSets {
  // `strata` holds each row's stratum, of `stratum_count`.
  RiskSets(const SurvivalResponse& response, const Codes& strata, size_t stratum_count,
           const Vector& row_weights);

  size_t size() const { return time.size(); }
  size_t rows() const { return order.size(); }
  bool has_entry() const { return !first_set.empty(); }
  bool OpensStratum(size_t set) const { return set == 0 || stratum[set] != stratum[set - 1]; }

  // Values in the frame's order, put in order of position.
  Vector Sorted(const Vector& values) const;
  // For each row of the frame, a code that it shares with all rows that overlapping sets connect it
  // to. A predictor that is constant within each of these groups has no estimate.
  Codes ConnectedGroups() const;
  // For each row of the frame.
  std::vector<RiskSpan> Spans() const;

  size_t frame_rows;
  // Whether a row is one event among those tied, whatever its weight, as with sampling weights.
  bool ties_count_rows = false;
  // For each set.
  Vector time;
  Codes stratum;
  // The total weight of its events.
  Vector events;
  // The positions of the rows whose last set it is: events from `first_row`, and the others from
  // `first_censored` to the next set's `first_row`.
  Codes first_row;
  Codes first_censored;

  // For each position.
  Codes order;
  Vector weights;
  // Empty unless some row misses an event time of its stratum by entering late.
  Codes first_set;
  // With `first_set`: the positions in its order, and where each set's begin among them.
  Codes entrants;
  Codes first_entrant;
};

}  // namespace ogive
