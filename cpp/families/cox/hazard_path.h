#pragma once

#include <memory>

#include "families/cox/partial_likelihood.h"
#include "inference/estimates.h"

namespace ogive {

class ScoreBlocks;

// What follows from fitted slopes: the cumulative baseline hazard H, by Breslow's estimator or its
// counterpart for Efron's method, and each row's score.
class HazardPath {
 public:
  // The likelihood must outlive this. `scale` is as in `PartialLikelihood::EvaluateScaled`.
  // Scores and sandwiches need `with_scores`.
  HazardPath(const PartialLikelihood& likelihood, const Vector& slopes, bool with_scores,
             Vector scale = {});

  // Appends the score residuals of a row of the frame, as parameters from `first`.
  void AppendScore(size_t row, size_t first, SparseVector& out) const;

  // log H at each risk set, then the slopes. The covariance is that of the model, given the inverse
  // of the slopes' information. Unless `keep`, this gives up its memory, and has no more scores.
  Estimates WithBaseline(const std::optional<Covariance>& of_slopes, bool keep);
  // The score of a row in those parameters.
  void AppendJointScore(size_t row, SparseVector& out) const;
  // The same for many rows at once. Null where a row's score can reach many steps.
  static std::shared_ptr<ScoreBlocks> JointBlocks(std::shared_ptr<const HazardPath> path);

 private:
  class Blocks;

  // What one risk set adds, on the scale of its shift.
  struct Jump {
    double height;
    double variance;
    // For each unit of risk, how much less hazard one of the set's own events meets.
    double relief;
    // How the height changes with the risk of one of its own events, beyond that of any member.
    double tie_slope;
  };

  Covariance ModelCovariance(Matrix moments, const Matrix& of_slopes) const;

  void Accumulate();
  // A row's risk for each unit of its weight, on the scale of a set that it is in.
  double Risk(const RiskSpan& span, size_t set) const {
    return sweep_.RiskAt(span.position, set) / sets_.weights[span.position];
  }
  // Σ risk (x - mean of column j) ΔH over the sets that a row is in.
  double Exposure(const RiskSpan& span, size_t j, double x) const;
  // What H is multiplied by as it passes to this set from the one before.
  double Carry(size_t set) const;
  // What puts a set's jump on the scale of H.
  double Damping(size_t set) const;
  double Scale(size_t set) const { return scale_.empty() ? 1 : scale_[set]; }

  const RiskSets& sets_;
  const DesignMatrix& design_;
  Vector slopes_;
  Vector scale_;
  RiskSweep sweep_;
  std::vector<RiskSpan> spans_;
  std::vector<Jump> jumps_;
  // The least shift so far in the stratum. Its sets have the largest jumps, so H takes their scale.
  Vector level_;
  // With scores and late entry, the sets whose jumps are not lost beside the H before them.
  Codes visible_;
  // H, and minus the gradient of H in the slopes.
  Vector cumulative_;
  Matrix moments_;
  // What each set adds to those. Kept only for the scores of late entrants.
  Matrix moment_jumps_;
  // For each set, the mean of x that its events are compared with, and the x that goes with
  // `relief`, multiplied by it.
  Matrix event_means_;
  Matrix reliefs_;
};

}  // namespace ogive
