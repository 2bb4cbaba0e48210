#include "inference/wald_test.h"

namespace ogive {

double WaldStatistic(const std::vector<Dual>& quantities, const Estimates& estimates) {
  std::vector<Dual> standardised;
  Vector z;
  for (const Dual& quantity : quantities) {
    standardised.push_back(1 / estimates.StdError(quantity) * quantity);
    z.push_back(standardised.back().value);
  }
  // A correlation follows from the variance of a sum.
  Matrix correlations(z.size(), z.size());
  for (size_t i = 0; i < z.size(); ++i) {
    for (size_t j = 0; j <= i; ++j) {
      correlations(i, j) =
          std::pow(estimates.StdError(standardised[i] + standardised[j]), 2) / 2 - 1;
    }
  }
  const std::optional<Cholesky> factor = Cholesky::Of(std::move(correlations));
  for (size_t i = 0; i < z.size(); ++i) {
    if (!factor || !(factor->lower()(i, i) > 1e-6)) return kNaN;
  }
  return Dot(factor->Solve(z), z);
}

}  // namespace ogive
