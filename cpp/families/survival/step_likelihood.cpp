// Optimise for balance.
#include "families/survival/step_likelihood.h"

#include <algorithm>
#include <numeric>

#include "design/offset.h"
#include "likelihood/piece_batch.h"
#include "likelihood/threshold_kernel.h"

namespace ogive {
namespace {

// Entries of the band. Its factor is saved in the fit, and costs far more than this to find.
constexpr double kLargestBand = 2e6;

void AddTo(Vector& total, const Vector& part) { total = Moved(std::move(total), 1, part); }

}  // namespace

StepLikelihood::Entries::Entries(const LinkPointer& link, const Brackets& brackets,
                                 const DesignMatrix& design, const Vector& weights)
    : negated_weights(Moved(Vector(weights.size()), -1, weights)),
      likelihood(link, 1, brackets, design, negated_weights, {}) {}

StepLikelihood::StepLikelihood(const LinkPointer& link, StepLayout layout,
                               const DesignMatrix& design, const Vector& weights)
    : terms_(layout.start.size()), bounds_(std::move(layout.bounds)) {
  const int32_t below = layout.exits.open_below();
  if (std::any_of(layout.entries.begin(), layout.entries.end(),
                  [&](int32_t entry) { return entry != below; })) {
    const Brackets brackets{terms_.steps(), std::move(layout.entries),
                            Codes(design.rows, layout.exits.open_above())};
    entries_ = std::make_shared<Entries>(link, brackets, design, weights);
  }
  exits_ = std::make_shared<ThresholdLikelihood>(link, 1, std::move(layout.exits), design, weights,
                                                 std::move(layout.start));
  if (bounds_.empty()) return;
  const double mean_offset = MeanOffset(design, weights);
  for (Bound& bound : bounds_) bound.least -= mean_offset;
}

StepLikelihood::StepLikelihood(StepLikelihood other, StepTerms terms)
    : StepLikelihood(std::move(other)) {
  terms_ = std::move(terms);
}

const ThresholdLikelihood* StepLikelihood::plain() const {
  return !entries_ && bounds_.empty() && terms_.columns.empty() ? exits_.get() : nullptr;
}

bool StepLikelihood::EntersLate(size_t row) const {
  if (!entries_) return false;
  const Brackets& brackets = entries_->likelihood.brackets();
  return brackets.lower[row] != brackets.open_below();
}

StepTerms::Spans StepLikelihood::Spans() const {
  return [this](const auto& visit) {
    const Brackets& brackets = exits_->brackets();
    for (size_t row = 0; row < rows(); ++row) {
      for (const size_t step : {brackets.lower[row], brackets.upper[row]}) {
        if (step < brackets.thresholds) visit(row, step, step + 1);
      }
    }
  };
}

std::vector<size_t> StepLikelihood::LowestTied() const {
  const Brackets& brackets = exits_->brackets();
  std::vector<size_t> lowest(brackets.thresholds + 2);
  std::iota(lowest.begin(), lowest.end(), 0);
  for (const Bound& bound : bounds_) lowest[bound.index] -= bound.above_previous ? 1 : 0;
  for (size_t row = 0; row < rows(); ++row) {
    size_t& first = lowest[brackets.upper[row]];
    first = std::min<size_t>(first, brackets.lower[row]);
  }
  lowest.resize(brackets.thresholds);
  return lowest;
}

bool StepLikelihood::HasRoomForBand() const {
  const std::vector<size_t> lowest = LowestTied();
  double entries = 0;
  for (size_t k = 0; k < lowest.size(); ++k) entries += static_cast<double>(k - lowest[k]) - 1;
  return entries <= kLargestBand;
}

BorderedMatrix StepLikelihood::Shape() const {
  if (!HasRoomForBand()) {
    Fail(kTooLarge, "A step baseline with ", brackets().thresholds,
         " steps is too large when intervals span so many of them. Group the times with ",
         "\"breaks\", or fit model \"survival\" with baseline \"spline\".");
  }
  return {terms_.Envelope(LowestTied()), exits_->design().columns.size()};
}

Vector StepLikelihood::Start() const {
  return terms_.WithIntercepts(exits_->Start().data(), exits_->design().columns.size());
}

double StepLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (!terms_.columns.empty()) return RowLikelihood::Evaluate(parameters, derivatives);
  if (!Admits(parameters)) return -kInfinity;
  const double exits = RunThresholdKernel(*exits_, parameters, derivatives);
  if (!entries_ || !std::isfinite(exits)) return exits;
  if (derivatives == nullptr) {
    return exits + RunThresholdKernel(entries_->likelihood, parameters, nullptr);
  }
  Derivatives part = *derivatives;
  const double entries = RunThresholdKernel(entries_->likelihood, parameters, &part);
  AddTo(derivatives->gradient, part.gradient);
  AddTo(derivatives->information.band.values(), part.information.band.values());
  AddTo(derivatives->information.border.values(), part.information.border.values());
  AddTo(derivatives->information.corner.values(), part.information.corner.values());
  return exits + entries;
}

void StepLikelihood::Describe(Piece& piece) const {
  const Brackets& brackets = (piece.index == 0 ? *exits_ : entries_->likelihood).brackets();
  piece.Reset(3);
  piece.channels[0].constant = exits_->design().OffsetAt(piece.row);
  exits_->design().AppendRow(piece.row, terms_.parameters(), piece.channels[0].weights);
  for (const size_t side : {1, 2}) {
    const size_t step = (side == 1 ? brackets.lower : brackets.upper)[piece.row];
    if (step < brackets.thresholds) {
      terms_.Append(step, piece.row, piece.channels[side].weights);
    } else {
      piece.channels[side].constant = side == 1 ? -kInfinity : kInfinity;
    }
  }
}

double StepLikelihood::Differentiate(Piece& piece) const {
  const Jet<3> eta = piece.Input<3>(0);
  const Jet<3> term = LogInterval(exits_->link(), piece.Input<3>(1) + eta, piece.Input<3>(2) + eta);
  return piece.SetResult(piece.index == 0 ? term : -term);
}

void StepLikelihood::DifferentiateBatch(PieceBatch& batch) const {
  exits_->DifferentiateBatch(batch);
  for (size_t e = 0; entries_ && e < batch.size; ++e) {
    if (batch.pieces[e % batch.pieces.size()].index == 0) continue;
    batch.value[e] = -batch.value[e];
    for (Matrix* part : {&batch.gradient, &batch.hessian}) {
      for (size_t k = 0; k < part->rows(); ++k) (*part)(k, e) = -(*part)(k, e);
    }
  }
}

bool StepLikelihood::Admits(const Vector& parameters) const {
  for (const Bound& bound : bounds_) {
    const double least = bound.above_previous ? parameters[bound.index - 1] : bound.least;
    if (parameters[bound.index] < least) return false;
  }
  if (!entries_ || terms_.columns.empty()) return true;
  // Where curves cross, survival from entry could otherwise exceed one, without limit.
  for (size_t row = 0; row < rows(); ++row) {
    if (EntersLate(row) &&
        terms_.At(exits_->brackets().lower[row], row, parameters) <
            terms_.At(entries_->likelihood.brackets().lower[row], row, parameters)) {
      return false;
    }
  }
  return true;
}

}  // namespace ogive
