// Score tests in dense algebra, for estimating equations as well as likelihoods.
//
// Split the score into U0, of the parameters that were fitted, and U1, of those tested. With H the
// information and R = H10 H00⁻¹, the efficient score is U = U1 - R U0, and the statistic is U' V⁻
// U. Rao's test takes V = H11 - R H01. The generalised test takes the sum of squares of the units'
// own efficient scores, which holds whatever the correlation within a unit. Where some
// outcome is rare, that sum misses the scores which have hardly been seen, and its expectation
// under the model serves better.
#pragma once

#include <functional>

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

  // The lower triangle of Σ E[s s'] over independent observations, where s is one's score in all
  // the parameters. Given a matrix Q, each term is also multiplied by s' Q s.
  using Moments = std::function<Matrix(const Matrix* metric)>;
  // Makes the tests generalised ones with the variance that the model implies, but only if some
  // contrast rests on too few observations for `UseVarianceOf`. Tells whether it did.
  bool UseImpliedVarianceIfSparse(const Moments& moments);

  // Parameters that the data cannot tell from the others do not
  // count towards the degrees of freedom, and bring a warning.
  ScoreTests Test(const std::vector<TestedTerm>& terms, Warnings& warnings) const;

 private:
  ChiSquareTest TestTogether(const std::vector<size_t>& parameters) const;

  // [-R I], which takes a score to its efficient part.
  Matrix Projection() const;

  std::string method_ = "score";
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
