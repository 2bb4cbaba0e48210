// Optimise for balance.
#include "families/cox/full_likelihood.h"

#include <cmath>

#include "likelihood/risk_sweep.h"
#include "numeric/elementary.h"

namespace ogive {

Vector FullCoxLikelihood::Start() const {
  DesignMatrix offset{.rows = sets_.rows()};
  if (!design_.offset.empty()) offset.offset = sets_.Sorted(design_.offset);
  const RiskSweep sweep(sets_, offset, /*efron=*/false, {});
  Vector start(sets_.size() + design_.columns.size());
  sweep.Visit(false, [&](const SetSums& sums) {
    start[sums.set] = std::log(sets_.events[sums.set] / sums.total) - sweep.shift()[sums.set];
  });
  for (size_t set = 0; set < sets_.size(); ++set) {
    if (!sets_.OpensStratum(set)) start[set] = LogSumExp<Jet<1>>(start[set], start[set - 1]).value;
  }
  return start;
}

void FullCoxLikelihood::Describe(Piece& piece) const {
  const RiskSpan& span = spans_[piece.row];
  const auto set = static_cast<size_t>(piece.index == 0 ? span.last : span.before);
  piece.Reset(3);
  piece.channels[0].constant = design_.OffsetAt(piece.row);
  design_.AppendRow(piece.row, sets_.size(), piece.channels[0].weights);
  piece.channels[1].weights.push_back({set, 1});
  if (piece.index == 0 && span.event && !sets_.OpensStratum(set)) {
    piece.channels[2].weights.push_back({set - 1, 1});
  }
}

double FullCoxLikelihood::Differentiate(Piece& piece) const {
  const RiskSpan& span = spans_[piece.row];
  const Jet<3> eta = piece.Input<3>(0);
  const Jet<3> height = piece.Input<3>(1);
  const Jet<3> exposure = Exp(eta + height);
  if (piece.index == 1) return piece.SetResult(exposure);
  if (!span.event) return piece.SetResult(-exposure);
  const Jet<3> jump =
      sets_.OpensStratum(span.last) ? height : LogDiffExp(height, piece.Input<3>(2));
  return piece.SetResult(jump + eta - exposure + (1 - std::log(sets_.events[span.last])));
}

}  // namespace ogive
