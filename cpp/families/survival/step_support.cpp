#include "families/survival/step_support.h"

#include "design/offset.h"
#include "families/survival/hub_likelihood.h"
#include "solver/bounded_step.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// Up to this many jumps that may be zero, the solver's active set deals with them all.
constexpr size_t kMostBounds = 200;
constexpr int kMostRounds = 500;

Vector Gradient(const RowLikelihood& likelihood, const Vector& parameters) {
  Vector gradient(parameters.size());
  Piece piece;
  for (piece.row = 0; piece.row < likelihood.rows(); ++piece.row) {
    for (piece.index = 0; piece.index < likelihood.CountPieces(piece.row); ++piece.index) {
      likelihood.Describe(piece);
      piece.ComputeInputs(parameters);
      likelihood.Differentiate(piece);
      piece.AddGradient(likelihood.weights()[piece.row], gradient);
    }
  }
  return gradient;
}

}  // namespace

// Each round maximises over the kept steps, drops those whose jumps came to zero, and takes in the
// most promising step of each gap.
StepLayout ReduceToSupport(StepLayout layout, const LinkPointer& link, const DesignMatrix& design,
                           const Vector& weights) {
  if (layout.bounds.size() <= kMostBounds) return layout;
  const StepLikelihood full(link, layout, design, weights);
  const std::vector<Bound> bounds = full.Bounds();
  Vector parameters = full.Start();
  std::vector<bool> kept(parameters.size(), true);
  double best = -kInfinity;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::vector<bool> held = HeldBounds(Gradient(full, parameters), parameters, bounds);
    for (size_t b = 0; b < bounds.size(); ++b) {
      kept[bounds[b].index] = !held[b] || !bounds[b].above_previous;
    }
    Vector start;
    for (size_t j = 0; j < kept.size(); ++j) {
      if (kept[j]) start.push_back(parameters[j]);
    }
    const StepLikelihood reduced(
        link, layout.Reduced({kept.begin(), kept.begin() + layout.start.size()}), design, weights);
    const auto hubs = HubLikelihood::For(reduced);
    const Solution solution =
        MaximiseByNewton(Solvable(reduced, hubs), std::move(start), {.max_iterations = 10});
    for (size_t j = 0, next = 0; j < kept.size(); ++j) {
      parameters[j] = kept[j] ? solution.parameters[next++] : parameters[j - 1];
    }
    const bool settled = solution.log_lik - best < 1e-9;
    best = solution.log_lik;
    if (settled) break;
  }
  // The fit proper starts from these thresholds, with no slopes.
  kept.resize(layout.start.size());
  const double mean_offset = MeanOffset(design, weights);
  for (size_t k = 0; k < kept.size(); ++k) layout.start[k] = parameters[k] + mean_offset;
  return layout.Reduced(kept);
}

}  // namespace ogive
