// Score tests in dense algebra, for estimating equations as well as likelihoods.
//
// Split the score into U0, of the parameters that were fitted, and U1, of those tested. With H the
// information and R = H10 H00⁻¹, the efficient score is U = U1 - R U0, and the statistic is U' V⁻
// U. Rao's test takes V = H11 - R H01. The generalised test takes the sum of squares of the units'
// own efficient scores, which holds whatever the correlation within a unit.
#pragma once

#include "inference/score_test.h"
#include "inference/unit_scores.h"

namespace ogive {

class EfficientScore {
 public:
  // For the larger model at the smaller one's estimates. Its information has no band, and the
  // parameters after the first `fitted` are the ones tested.
  EfficientScore(const Derivatives& at_restricted, size_t fitted);

  // Makes the tests generalised ones.
  void UseVarianceOf(Scores pieces, Units units);

  // Parameters that the data cannot tell from the others do not
  // count towards the degrees of freedom, and bring a warning.
  ScoreTests Test(const std::vector<TestedTerm>& terms, Warnings& warnings) const;

 private:
  ChiSquareTest TestTogether(const std::vector<size_t>& parameters) const;

  size_t fitted_;
  // R, or empty if H00 is singular.
  Matrix regression_;
  Vector score_;
  // The lower triangle of V.
  Matrix variance_;
  // The variance of each entry of U1, beside which a pivot of V can be negligible.
  Vector sizes_;
  // The number of units, in a generalised test.
  double units_ = kInfinity;
  double error_df_ = kInfinity;
};

}  // namespace ogive
