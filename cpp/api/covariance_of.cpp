#include <cmath>

#include "api/compact_estimates.h"
#include "api/operations.h"
#include "inference/estimates.h"

namespace ogive {
namespace {

// The variance of a / sd(a) + sign * b / sd(b).
double VarianceOfPair(const Covariance& covariance, const SparseVector& a, double a_error,
                      const SparseVector& b, double b_error, double sign) {
  SparseVector sum;
  for (const SparseEntry& entry : a) sum.push_back({entry.index, entry.value / a_error});
  for (const SparseEntry& entry : b) sum.push_back({entry.index, sign * entry.value / b_error});
  return covariance.Variance(Merged(std::move(sum)));
}

}  // namespace

Value CovarianceOf(const Value& request) {
  const Estimates estimates = LoadEitherForm(request["estimates"]);
  RequireIntact(estimates.covariance.has_value());
  const Covariance& covariance = *estimates.covariance;
  std::vector<SparseVector> gradients;
  Vector errors;
  for (const Value& listed : request["gradients"].items()) {
    const Vector flat = listed.AsNumbers();
    SparseVector& gradient = gradients.emplace_back();
    for (size_t i = 0; i + 1 < flat.size(); i += 2) {
      gradient.push_back({Value(flat[i]).AsIndex(estimates.parameters.size()), flat[i + 1]});
    }
    errors.push_back(std::sqrt(covariance.Variance(gradient)));
  }
  const size_t size = errors.size();
  Vector dense(size * size);
  for (size_t i = 0; i < size; ++i) {
    dense[i * size + i] = errors[i] * errors[i];
    for (size_t j = 0; j < i; ++j) {
      if (errors[i] == 0 || errors[j] == 0) continue;
      const auto spread = [&](double sign) {
        return VarianceOfPair(covariance, gradients[i], errors[i], gradients[j], errors[j], sign);
      };
      dense[i * size + j] = dense[j * size + i] =
          (spread(1) - spread(-1)) / 4 * errors[i] * errors[j];
    }
  }
  return Value::Record({{"dense", dense}});
}

}  // namespace ogive
