// Optimise for balance.
#include "families/survival/observed/sample.h"

namespace ogive {
namespace {

// Grouping the times can leave a censored row with no time at risk.
Vector OfExposedRows(const SurvivalResponse& response, const Vector& values) {
  Vector kept;
  for (size_t row = 0; row < response.entry.size(); ++row) {
    if (response.entry[row] < response.time[row]) kept.push_back(values[row]);
  }
  return kept.empty() ? values : kept;
}

}  // namespace

Transitions::Transitions(const Sample& sample)
    : risk(OfExposedRows(sample.response, sample.response.time),
           OfExposedRows(sample.response, sample.response.event),
           OfExposedRows(sample.response, sample.weights),
           OfExposedRows(sample.response, sample.response.entry)),
      events(risk.events) {
  double free = 1;
  for (size_t k = 0; k < size(); ++k) {
    free_before.push_back(free);
    free *= Staying(k);
  }
  if (sample.competing.empty()) return;
  const Vector weights = OfExposedRows(sample.response, sample.weights);
  const Vector ended = OfExposedRows(sample.response, sample.response.event);
  const Vector competes = OfExposedRows(sample.response, sample.competing);
  events = competing = Vector(size());
  for (size_t row = 0; row < weights.size(); ++row) {
    (competes[row] != 0 ? competing : events)[risk.codes[row]] += weights[row] * ended[row];
  }
}

}  // namespace ogive
