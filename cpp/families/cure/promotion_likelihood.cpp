// Optimise for balance.
#include "families/cure/promotion_likelihood.h"

#include "design/offset.h"
#include "likelihood/compose.h"
#include "solver/newton.h"

namespace ogive {

PromotionLikelihood::PromotionLikelihood(const RowLikelihood& short_term, const CureTail& tail,
                                         const DesignMatrix& long_term, double cured)
    : short_term_(short_term),
      tail_(tail),
      long_term_(long_term),
      first_long_term_(short_term.Shape().size()) {
  start_ = FindStart(cured);
}

BorderedMatrix PromotionLikelihood::Shape() const {
  BorderedMatrix shape = short_term_.Shape();
  return {std::move(shape.band), shape.corner.rows() + long_term_.columns.size()};
}

// The short-term model starts as if nobody were cured, which is near a ridge that leads to just
// that. A few steps with the cured fraction held take it away from there.
Vector PromotionLikelihood::FindStart(double cured) const {
  Vector start = short_term_.Start();
  start.resize(first_long_term_ + long_term_.columns.size());
  const double level = std::log(-std::log(cured)) - MeanOffset(long_term_, weights());
  start[first_long_term_] = level;
  const double stiffness = 10 * total_weight();
  const Penalty hold = [&](const Vector& parameters, Derivatives* derivatives) {
    const double stretch = parameters[first_long_term_] - level;
    if (derivatives != nullptr) {
      derivatives->gradient[first_long_term_] -= stiffness * stretch;
      derivatives->information(first_long_term_, first_long_term_) += stiffness;
    }
    return stiffness * stretch * stretch / 2;
  };
  const Solution held = MaximiseFrom(*this, hold, start, {.tolerance = 0.1, .max_iterations = 8});
  return held.parameters.empty() ? start : held.parameters;
}

void PromotionLikelihood::Describe(Piece& piece) const {
  inner_.row = piece.row;
  inner_.index = piece.index;
  short_term_.Describe(inner_);
  piece.Reset(4);
  for (const size_t c : {0, 1, 2})
    std::swap(piece.channels[c == 0 ? 0 : c + 1], inner_.channels[c]);
  piece.channels[1].constant = long_term_.OffsetAt(piece.row);
  long_term_.AppendRow(piece.row, first_long_term_, piece.channels[1].weights);
}

double PromotionLikelihood::Differentiate(Piece& piece) const {
  return piece.SetResult(Term(piece));
}

// A row outlives its lower end with chance exp(-e^ζ G). It then has its event at the rate e^ζ g, or
// in its interval with chance 1 - exp(-e^ζ ΔG).
Jet<4> PromotionLikelihood::Term(const Piece& piece) const {
  using Exit = CureTail::Exit;
  const Exit exit = tail_.exits[piece.row];
  if (exit == Exit::kEnteredCured) return 0;
  const bool is_entry = IsEntryPiece(piece.row, piece.index);
  const Jet<4> zeta = piece.Input<4>(1);
  if (exit == Exit::kCured && !is_entry) return -Exp(zeta);

  // Whatever its inputs, an entry piece is minus the log of survival through the first.
  inner_.row = piece.row;
  inner_.index = 1;
  std::array inputs{piece.Input<4>(0), piece.Input<4>(2), Jet<4>(kInfinity)};
  const Jet<4> log_left = -Compose(short_term_, inner_, inputs);
  const double left = std::exp(log_left.value);
  const Jet<4> hazard =
      Exp(zeta) * (left > 0 ? Chain({-std::expm1(log_left.value), -left, -left}, log_left) : 1);
  if (is_entry) return hazard;
  if (exit == Exit::kCensored) return -hazard;

  inner_.index = 0;
  inputs[2] = piece.Input<4>(3);
  const Jet<4> rise =
      zeta + (exit == Exit::kLastEvent ? log_left : Compose(short_term_, inner_, inputs));
  if (!std::isfinite(rise.value)) return -kInfinity;
  return (exit == Exit::kExactEvent ? rise : Chain(cloglog_->LogCdf(rise.value), rise)) - hazard;
}

}  // namespace ogive
