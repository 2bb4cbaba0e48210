#include "algorithms/category_em.h"

#include <cmath>

#include "likelihood/whole_row.h"
#include "solver/fixed_point.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// For each row in turn, the share of each category in its range.
Vector ShareRows(const CategoricalLikelihood& likelihood, const Vector& parameters) {
  Vector shares;
  for (WholeRow row(likelihood, parameters); row.Next();) {
    const CategoryRange range = row.observed();
    const double log_total = row.Differentiate(range, /*curvature=*/false);
    for (size_t k = range.lowest; k <= range.highest; ++k) {
      const double log_part = row.Differentiate(CategoryRange::Only(k), /*curvature=*/false);
      shares.push_back(std::isfinite(log_part) ? std::exp(log_part - log_total) : 0);
    }
  }
  return shares;
}

// The function Q that the M step maximises.
class CompletedLikelihood final : public Likelihood {
 public:
  CompletedLikelihood(const CategoricalLikelihood& likelihood, const Vector& current)
      : likelihood_(likelihood), current_(current), shares_(ShareRows(likelihood, current)) {}

  BorderedMatrix Shape() const override { return DenseShape(likelihood_); }
  Vector Start() const override { return current_; }
  double total_weight() const override { return likelihood_.total_weight(); }

  double Evaluate(const Vector& parameters, Derivatives* derivatives) const override {
    return Sum(parameters, derivatives, /*less_missing=*/false);
  }

  // With `less_missing`, the information loses the variance of each row's score over its shares.
  double Sum(const Vector& parameters, Derivatives* derivatives, bool less_missing) const {
    if (!likelihood_.Admits(parameters)) return -kInfinity;
    if (derivatives != nullptr) derivatives->Clear();
    double total = 0;
    const double* share = shares_.data();
    for (WholeRow row(likelihood_, parameters); row.Next();) {
      for (size_t k = row.observed().lowest; k <= row.observed().highest; ++k, ++share) {
        if (*share == 0) continue;
        total += row.weight() * *share *
                 row.Differentiate(CategoryRange::Only(k), derivatives != nullptr);
        if (!std::isfinite(total)) return -kInfinity;
        if (derivatives == nullptr) continue;
        row.AddToGradient(*share, row.piece().gradient);
        row.AddToHessian(*share);
        if (less_missing) row.AddOuterToHessian(*share, row.piece().gradient);
      }
      if (less_missing) row.AddOuterToHessian(-1, row.gradient());
      if (derivatives != nullptr) row.AddTo(*derivatives);
    }
    return total;
  }

 private:
  const CategoricalLikelihood& likelihood_;
  const Vector& current_;
  Vector shares_;
};

}  // namespace

Solution SolveByCategoryEm(const CategoricalLikelihood& likelihood,
                           const SolverSettings& settings) {
  // Q can gain far less than the likelihood has left to gain, so its own test must be stricter.
  const SolverSettings m_step{.tolerance = 1e-4 * settings.tolerance, .max_iterations = 20};
  const auto step = [&](const Vector& parameters) {
    const CompletedLikelihood completed(likelihood, parameters);
    return MaximiseByNewton(completed, parameters, m_step).parameters;
  };
  return IterateToMaximum(likelihood, {"EM", step}, likelihood.Start(), settings);
}

Derivatives LouisDerivatives(const CategoricalLikelihood& likelihood, const Vector& parameters) {
  const CompletedLikelihood completed(likelihood, parameters);
  Derivatives derivatives(completed.Shape());
  completed.Sum(parameters, &derivatives, /*less_missing=*/true);
  return derivatives;
}

}  // namespace ogive
