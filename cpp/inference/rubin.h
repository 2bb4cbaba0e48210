// Rubin's rules, which pool the fits to several imputed copies of the data.
#pragma once

#include <vector>

#include "inference/estimates.h"
#include "inference/score_test.h"

namespace ogive {

struct PooledQuantity {
  // From each copy's estimate and standard error. `complete_df` is what complete data would have.
  static PooledQuantity Of(const Vector& estimates, const Vector& errors, double complete_df);

  double Margin(double level) const;
  double PValue() const;

  double estimate = kNaN;
  double std_error = kNaN;
  // Barnard and Rubin's.
  double df = kNaN;
  double missing_information = kNaN;
};

// The parameters of every copy, which must mean the same in all.
class PooledParameters {
 public:
  // What pooling needs of one copy, as numbers that can pass between workers.
  static Vector Pack(const Estimates& copy);
  // The band's covariance given the dense parameters is taken from `like`, the fit to one more
  // copy.
  PooledParameters(const Estimates& like, const std::vector<Vector>& packed);

  // The mean, with the variance within and between the copies.
  Estimates Total() const;
  // The pooled Wald test D1, for linear functions of the dense parameters. Its
  // statistic is k times their F.
  ChiSquareTest Test(const std::vector<Dual>& quantities, double complete_df) const;

 private:
  Estimates within_;
  // Their outer products add up to (1 + 1/m) times the variance between the m copies.
  std::vector<Vector> deviations_;
};

}  // namespace ogive
