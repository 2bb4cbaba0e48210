#include "families/gee/quadratic_family.h"

#include <algorithm>

namespace ogive {
namespace {

// Every pattern of some binary outcomes. The law sought is p(y) ∝ q(y) exp(λ't(y)), where q is
// independence and t holds the standardised outcomes and their products, less their intended means.
// Those means are met where the convex function log Σ q exp(λ't) is least.
class Patterns {
 public:
  Patterns(const std::vector<Component>& outcomes, const Matrix& correlations,
           const std::vector<Product>& products)
      : statistics_(size_t{1} << outcomes.size(), outcomes.size() + products.size()),
        independent_(statistics_.rows(), 1) {
    for (size_t pattern = 0; pattern < statistics_.rows(); ++pattern) {
      double* t = statistics_.row(pattern);
      for (size_t i = 0; i < outcomes.size(); ++i) {
        const Component& outcome = outcomes[i];
        const bool success = ((pattern >> i) & 1) != 0;
        independent_[pattern] *= success ? outcome.mean : outcome.complement;
        t[i] = (success ? outcome.complement : -outcome.mean) / std::sqrt(outcome.variance);
      }
      for (size_t k = 0; k < products.size(); ++k) {
        const auto [i, j] = products[k];
        t[outcomes.size() + k] = t[i] * t[j] - correlations(i, j);
      }
    }
  }

  size_t width() const { return statistics_.columns(); }
  // The function is minus a divergence from q at its least, so it cannot then be below this.
  double Floor() const {
    return std::log(*std::min_element(independent_.begin(), independent_.end()));
  }

  // Sets the law at λ, and returns the function's value.
  double Tilt(const Vector& lambda, Vector& law) const {
    law = independent_;
    for (size_t pattern = 0; pattern < law.size(); ++pattern) {
      law[pattern] *= std::exp(Dot(statistics_.row(pattern), lambda.data(), width()));
    }
    const double total = Sum(law);
    for (double& probability : law) probability /= total;
    return std::log(total);
  }

  // Sets the mean of t, and factors its covariance.
  std::optional<Cholesky> Moments(const Vector& law, Vector& mean) const {
    mean.assign(width(), 0);
    Matrix covariance(width(), width());
    for (size_t pattern = 0; pattern < law.size(); ++pattern) {
      const double* t = statistics_.row(pattern);
      AddScaled(law[pattern], t, mean.data(), width());
      for (size_t j = 0; j < width(); ++j)
        AddScaled(law[pattern] * t[j], t, covariance.row(j), j + 1);
    }
    for (size_t j = 0; j < width(); ++j) AddScaled(-mean[j], mean.data(), covariance.row(j), j + 1);
    return Cholesky::Of(std::move(covariance));
  }

 private:
  Matrix statistics_;
  Vector independent_;
};

}  // namespace

std::vector<Product> ListProducts(size_t count, bool squares) {
  std::vector<Product> products;
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < i + (squares ? 1 : 0); ++j) products.push_back({i, j});
  }
  return products;
}

std::optional<QuadraticLaw> NormalLaw(const Matrix& correlations,
                                      const std::vector<Product>& products) {
  const size_t count = correlations.rows();
  Matrix covariance(count + products.size(), count + products.size());
  for (size_t i = 0; i < count; ++i) std::copy_n(correlations.row(i), count, covariance.row(i));
  for (size_t a = 0; a < products.size(); ++a) {
    for (size_t b = 0; b <= a; ++b) {
      const auto [i, j] = products[a];
      const auto [k, l] = products[b];
      covariance(count + a, count + b) =
          correlations(i, k) * correlations(j, l) + correlations(i, l) * correlations(j, k);
    }
  }
  std::optional<Cholesky> factor = Cholesky::Of(std::move(covariance));
  if (!factor) return {};
  return QuadraticLaw{std::move(*factor)};
}

std::optional<QuadraticLaw> BinaryLaw(const std::vector<Component>& outcomes,
                                      const Matrix& correlations,
                                      const std::vector<Product>& products) {
  const Patterns patterns(outcomes, correlations, products);
  size_t observed = 0;
  for (size_t i = 0; i < outcomes.size(); ++i) observed |= size_t{outcomes[i].residual > 0} << i;
  Vector lambda(patterns.width());
  Vector law;
  Vector mean;
  double value = patterns.Tilt(lambda, law);
  double decrement = 1;
  for (int iteration = 0; iteration < 60 && value >= patterns.Floor(); ++iteration) {
    std::optional<Cholesky> covariance = patterns.Moments(law, mean);
    if (!covariance) return {};
    // Newton's method squares the error, so the step just taken reached rounding.
    if (decrement < 1e-14) return QuadraticLaw{std::move(*covariance), std::log(law[observed])};
    const Vector step = covariance->Solve(mean);
    decrement = Dot(step, mean);
    const double before = value;
    int halving = 0;
    for (; halving < 40; ++halving) {
      value = patterns.Tilt(Moved(lambda, -std::ldexp(1.0, -halving), step), law);
      if (value <= before + 1e-13) break;
    }
    if (halving == 40) return {};
    lambda = Moved(std::move(lambda), -std::ldexp(1.0, -halving), step);
  }
  return {};
}

}  // namespace ogive
