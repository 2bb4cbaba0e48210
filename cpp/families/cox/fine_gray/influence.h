// How Fine and Gray's estimates move with the weight of one row: through its own terms, and through
// the weights of the lingering rows, which it helps to estimate.
#pragma once

#include "families/cox/fine_gray/subdistribution_likelihood.h"
#include "inference/estimates.h"

namespace ogive {

class SubdistributionInfluence {
 public:
  // The likelihood must outlive this.
  SubdistributionInfluence(const SubdistributionLikelihood& likelihood, const Vector& slopes);

  // The slope of the estimating equations in the weight of a row of the frame.
  void AppendScore(size_t row, size_t first, SparseVector& out) const;

  size_t steps() const { return hazard_.size(); }
  // log H at each time of an event of interest, then the slopes.
  Vector JointParameters() const;
  // For independent rows. Given the slopes, H is a random walk as in Cox's model (Geskus, 2011).
  Covariance WalkCovariance(const Matrix& of_slopes) const;
  // For clusters: the bread of a sandwich, and scores for it that each cost O(steps).
  Covariance JointBread(const Matrix& of_slopes) const;
  void AppendJointScore(size_t row, SparseVector& out) const;

 private:
  void SumWeightEffects();

  const LingeringSets& sets_;
  const DesignMatrix& design_;
  Vector slopes_;
  SubdistributionSums sums_;
  std::vector<RiskSpan> spans_;
  // Through each set of a stratum: the jumps, and what a row that stays at risk does to the
  // equations by way of the weights.
  Matrix cumulative_;
  Matrix by_staying_;
  // What it does less, if it has an event of either kind in that set.
  Matrix by_leaving_;
  // For each step: its set, H, and minus the gradient of log H in the slopes.
  std::vector<size_t> step_sets_;
  Vector hazard_;
  Matrix regression_;
};

}  // namespace ogive
