#pragma once

#include "response/risk_table.h"
#include "response/survival_response.h"

namespace ogive {

// Rows that are followed until an event or censoring.
struct Sample {
  // Whether the row ends in the event that the formula names.
  bool HasEvent(size_t row) const {
    return response.event[row] != 0 && (competing.empty() || competing[row] == 0);
  }

  // Its events are those of any cause.
  SurvivalResponse response;
  Vector weights;
  // 1 where the event is a competing one. Empty for a survival curve.
  Vector competing;
  // In a survey, the cluster of each row.
  Codes clusters;
};

// What happens at each distinct time of a sample whose times are exact.
struct Transitions {
  explicit Transitions(const Sample& sample);

  size_t size() const { return risk.time.size(); }
  // The shares of those at risk who have the formula's event, an event of any cause, and none.
  double Chance(size_t k) const { return Share(events[k], k); }
  double Leaving(size_t k) const { return Share(risk.events[k], k); }
  double Staying(size_t k) const { return risk.events[k] > 0 ? Share(risk.Surviving(k), k) : 1; }

  RiskTable risk;
  // Of the formula's cause, and of the others.
  Vector events;
  Vector competing;
  // The chance of no event of any cause before each time.
  Vector free_before;

 private:
  double Share(double count, size_t k) const { return count > 0 ? count / risk.at_risk[k] : 0; }
};

}  // namespace ogive
