#include "families/survival/hub_likelihood.h"

#include <algorithm>
#include <numeric>

namespace ogive {
namespace {

// An interval of at most this many steps is kept as it is.
constexpr int32_t kNarrow = 8;
constexpr double kHubsInInterval = 24;
// With more intervals than this for each exact time, the baseline can bend between hubs.
constexpr double kMostIntervalsPerTime = 10;
constexpr double kLargestBandWithHubs = 5e6;

double CountEntries(const std::vector<size_t>& envelope) {
  double entries = 0;
  for (size_t k = 0; k < envelope.size(); ++k) entries += static_cast<double>(k - envelope[k]);
  return entries;
}

// Zero if either end is open.
int32_t StepsSpanned(const Brackets& brackets, size_t row) {
  const bool closed = std::max(brackets.lower[row], brackets.upper[row]) < brackets.open_below();
  return closed ? brackets.upper[row] - brackets.lower[row] : 0;
}

}  // namespace

std::unique_ptr<HubLikelihood> HubLikelihood::For(const StepLikelihood& rows) {
  const Brackets& brackets = rows.brackets();
  if (!rows.has_parallel_steps() || rows.HasRoomForBand()) return nullptr;
  Codes spans;
  double narrow = 0;
  double wide = 0;
  for (size_t row = 0; row < rows.rows(); ++row) {
    const int32_t span = StepsSpanned(brackets, row);
    if (span > 0) (span > kNarrow ? wide : narrow) += rows.weights()[row];
    if (span > kNarrow) spans.push_back(span);
  }
  if (spans.empty() || wide > kMostIntervalsPerTime * narrow) return nullptr;
  std::sort(spans.begin(), spans.end());
  const double spacing =
      spans[spans.size() / 2] / (kHubsInInterval * std::sqrt(std::max(wide / narrow, 1.0)));
  auto hubs = std::make_unique<HubLikelihood>(rows, static_cast<size_t>(spacing));
  return CountEntries(hubs->envelope_) <= kLargestBandWithHubs ? std::move(hubs) : nullptr;
}

HubLikelihood::HubLikelihood(const StepLikelihood& rows, size_t spacing)
    : rows_(rows), below_(rows.brackets().thresholds), above_(below_), envelope_(below_.size()) {
  const Brackets& brackets = rows.brackets();
  // Whether a narrow interval or a tie joins each step to the one before. Where none does, as
  // between strata, the baseline can break.
  std::vector<bool> joined(envelope_.size() + 1);
  std::iota(envelope_.begin(), envelope_.end(), 0);
  const auto tie = [&](size_t lower, size_t upper) {
    envelope_[upper] = std::min(envelope_[upper], lower);
  };
  for (size_t row = 0; row < rows.rows(); ++row) {
    if (StepsSpanned(brackets, row) == 0 || IsWide(row)) continue;
    tie(brackets.lower[row], brackets.upper[row]);
    for (int32_t k = brackets.lower[row]; k < brackets.upper[row];) joined[++k] = true;
  }
  // No exact time holds a jump that may be zero, so the steps on both its sides are hubs.
  std::vector<bool> fixed(envelope_.size());
  for (const Bound& bound : rows.Bounds()) {
    if (!bound.above_previous) continue;
    tie(bound.index - 1, bound.index);
    joined[bound.index] = fixed[bound.index] = fixed[bound.index - 1] = true;
  }
  for (size_t begin = 0, end = 1; begin < envelope_.size(); begin = end++) {
    while (joined[end]) ++end;
    PlaceHubs(begin, end, spacing, fixed);
  }
  for (size_t row = 0; row < rows.rows(); ++row) {
    if (!IsWide(row)) continue;
    const int32_t lower = brackets.lower[row];
    const int32_t upper = brackets.upper[row];
    for (const int32_t hub : {above_[lower], below_[upper], above_[upper]}) tie(below_[lower], hub);
  }
}

bool HubLikelihood::IsWide(size_t row) const {
  return StepsSpanned(rows_.brackets(), row) > kNarrow;
}

// Near its ends a baseline is steep on the scale of the link, so there the hubs draw together.
void HubLikelihood::PlaceHubs(size_t begin, size_t end, size_t spacing,
                              const std::vector<bool>& fixed) {
  const size_t last = end - 1;
  for (size_t hub = begin, next = 0; hub < last; hub = next) {
    const size_t reach = std::min({spacing, (hub - begin) / 8, (last - hub) / 8});
    for (next = hub + 1; next < hub + reach && !fixed[next];) ++next;
    std::fill(&below_[hub], &below_[next], hub);
    std::fill(&above_[hub], &above_[next], next);
    above_[hub] = below_[hub];
  }
  below_[last] = above_[last] = static_cast<int32_t>(last);
}

BorderedMatrix HubLikelihood::Shape() const {
  return {EnvelopeMatrix(envelope_), rows_.Start().size() - envelope_.size()};
}

void HubLikelihood::AppendMixture(size_t step, double weight, const Vector& heights,
                                  SparseVector& out) const {
  const size_t below = below_[step];
  const size_t above = above_[step];
  const double rise = heights[above] - heights[below];
  const double share = rise > 0 ? (heights[step] - heights[below]) / rise : 0;
  out.insert(out.end(), {{below, (1 - share) * weight}, {above, share * weight}});
}

double HubLikelihood::Evaluate(const Vector& parameters, Derivatives* derivatives) const {
  if (derivatives == nullptr) return rows_.Evaluate(parameters, nullptr);
  if (!rows_.Admits(parameters)) return -kInfinity;
  derivatives->Clear();
  double log_lik = 0;
  Piece piece;
  SparseVector score;
  for (piece.row = 0; piece.row < rows_.rows(); ++piece.row) {
    const double weight = rows_.weights()[piece.row];
    for (piece.index = 0; piece.index < rows_.CountPieces(piece.row); ++piece.index) {
      rows_.Describe(piece);
      piece.ComputeInputs(parameters);
      log_lik += weight * rows_.Differentiate(piece);
      if (!std::isfinite(log_lik)) return -kInfinity;
      piece.AddGradient(weight, derivatives->gradient);
      if (piece.index == 0 && IsWide(piece.row)) {
        const Vector& g = piece.gradient;
        for (size_t c = 0; c < g.size(); ++c)
          AddScaled(g[c], g.data(), &piece.hessian[c * (c + 1) / 2], c + 1);
        // Only rounding error is left between the two ends.
        piece.hessian[4] = 0;
        score = piece.channels[0].weights;
        for (SparseEntry& entry : score) entry.value *= g[0];
        AppendMixture(rows_.brackets().lower[piece.row], g[1], parameters, score);
        AppendMixture(rows_.brackets().upper[piece.row], g[2], parameters, score);
        derivatives->information.AddOuter(weight, score);
      }
      piece.AddInformation(weight, derivatives->information);
    }
  }
  return log_lik;
}

}  // namespace ogive
