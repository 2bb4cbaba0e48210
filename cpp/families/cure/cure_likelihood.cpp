// Optimise for balance.
#include "families/cure/cure_likelihood.h"

#include "design/offset.h"

namespace ogive {

CureLikelihood::CureLikelihood(const Link& link, const CureSteps& steps,
                               const DesignMatrix& short_term, const DesignMatrix& long_term,
                               const Vector& weights)
    : link_(link),
      steps_(steps),
      short_term_(short_term),
      long_term_(long_term),
      weights_(weights) {}

BorderedMatrix CureLikelihood::Shape() const {
  return {EnvelopeMatrix::Banded(steps_.start.size(), 1),
          short_term_.columns.size() + long_term_.columns.size()};
}

Vector CureLikelihood::Start() const {
  Vector start = steps_.start;
  const double shift = MeanOffset(short_term_, weights_);
  for (double& step : start) step -= shift;
  start.resize(first_long_term() + long_term_.columns.size());
  start[first_long_term()] = steps_.start_long_term - MeanOffset(long_term_, weights_);
  return start;
}

size_t CureLikelihood::CountPieces(size_t row) const {
  return steps_.entry.empty() || steps_.entry[row] == steps_.brackets.open_below() ? 1 : 2;
}

void CureLikelihood::Describe(Piece& piece) const {
  const size_t row = piece.row;
  const Brackets& brackets = steps_.brackets;
  piece.Reset(4);
  piece.channels[0].constant = short_term_.OffsetAt(row);
  short_term_.AppendRow(row, first_short_term(), piece.channels[0].weights);
  piece.channels[1].constant = long_term_.OffsetAt(row);
  long_term_.AppendRow(row, first_long_term(), piece.channels[1].weights);
  const auto set_step = [&](Channel& channel, int32_t code) {
    if (code < brackets.open_below()) {
      channel.weights.push_back({static_cast<size_t>(code), 1});
    } else {
      channel.constant = code == brackets.open_below() ? -kInfinity : kInfinity;
    }
  };
  const bool is_entry = IsEntryPiece(row, piece.index);
  set_step(piece.channels[2], is_entry ? steps_.entry[row] : brackets.lower[row]);
  set_step(piece.channels[3], is_entry ? brackets.open_above() : brackets.upper[row]);
}

// Given that it lived past the lower step, a row has its event with chance 1 - exp(-e^ζ ΔG).
double CureLikelihood::Differentiate(Piece& piece) const {
  const Jet<4> eta = piece.Input<4>(0);
  const Jet<4> zeta = piece.Input<4>(1);
  const Jet<4> lower = piece.Input<4>(2) + eta;
  const Jet<4> hazard = Exp(zeta + LogInterval(link_, Jet<4>(-kInfinity), lower));
  if (IsEntryPiece(piece.row, piece.index)) return piece.SetResult(hazard);
  if (steps_.event[piece.row] == 0) return piece.SetResult(-hazard);
  const Jet<4> jump = zeta + LogInterval(link_, lower, piece.Input<4>(3) + eta);
  if (!std::isfinite(jump.value)) return piece.SetResult(Jet<4>(-kInfinity));
  return piece.SetResult(Chain(cloglog_->LogCdf(jump.value), jump) - hazard);
}

}  // namespace ogive
