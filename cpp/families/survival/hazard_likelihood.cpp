// Optimise for balance.
#include "families/survival/hazard_likelihood.h"

#include <numeric>

#include "design/offset.h"
#include "families/survival/step_layout.h"
#include "numeric/rank.h"

namespace ogive {

Exposure::Exposure(const Steps& steps, const Link& link) {
  Codes periods_before{0};
  for (size_t k = 0; k < steps.size(); ++k) {
    period.push_back(steps.certain[k] ? kInfiniteStep : periods_before.back());
    if (!steps.certain[k]) {
      const double at_risk = steps.events[k] + steps.surviving[k];
      start.push_back(link.Quantile(steps.events[k] / at_risk, steps.surviving[k] / at_risk));
    }
    periods_before.push_back(static_cast<int32_t>(start.size()));
  }
  first = Recode(steps.entered, periods_before);
  end = Recode(steps.failed, periods_before);
  Vector keys(first.size());
  for (size_t row = 0; row < keys.size(); ++row) {
    event.push_back(periods_before[steps.survived[row]] < end[row]);
    keys[row] = static_cast<double>(start.size() + 1) * end[row] + first[row];
  }
  order = SortedOrder(keys);
}

BorderedMatrix HazardLikelihood::Shape() const {
  std::vector<size_t> itself(terms_.steps());
  std::iota(itself.begin(), itself.end(), 0);
  return {terms_.Envelope(itself), design_.columns.size()};
}

Vector HazardLikelihood::Start() const {
  Vector intercepts = exposure_.start;
  const double mean_offset = MeanOffset(design_, weights_);
  for (double& intercept : intercepts) intercept -= mean_offset;
  return terms_.WithIntercepts(intercepts.data(), design_.columns.size());
}

void HazardLikelihood::Describe(Piece& piece) const {
  piece.Reset(2);
  piece.channels[0].constant = design_.OffsetAt(piece.row);
  design_.AppendRow(piece.row, terms_.parameters(), piece.channels[0].weights);
  terms_.Append(exposure_.first[piece.row] + piece.index, piece.row, piece.channels[1].weights);
}

double HazardLikelihood::Differentiate(Piece& piece) const {
  const Jet<2> z = piece.Input<2>(0) + piece.Input<2>(1);
  const bool event = exposure_.event[piece.row] && piece.index + 1 == CountPieces(piece.row);
  return piece.SetResult(Chain(event ? link_.LogCdf(z.value) : link_.LogSf(z.value), z));
}

}  // namespace ogive
