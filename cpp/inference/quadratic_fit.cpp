#include "inference/quadratic_fit.h"

#include <cmath>

#include "core/error.h"
#include "numeric/random.h"

namespace ogive {
namespace {

// The regression has an unknown for each pair of parameters, and needs more points than that.
constexpr size_t kMostParameters = 40;

// What multiplies each entry of the information's lower triangle in d' I d.
Vector QuadraticTerms(const Vector& d) {
  Vector terms;
  for (size_t j = 0; j < d.size(); ++j) {
    for (size_t k = 0; k <= j; ++k) terms.push_back((k == j ? 1 : 2) * d[j] * d[k]);
  }
  return terms;
}

}  // namespace

std::optional<Covariance> QuadraticFitCovariance(const Likelihood& likelihood,
                                                 const Vector& estimates, uint64_t seed) {
  const size_t size = estimates.size();
  if (size > kMostParameters) {
    Fail(kTooLarge, "Variance \"quadratic-fit\" is for up to ", kMostParameters,
         " parameters, and this model has ", size, ". Use \"observed\" or \"louis\".");
  }
  const size_t unknowns = size * (size + 1) / 2;
  const double radius = 0.5 / std::sqrt(likelihood.total_weight());
  const double peak = likelihood.Evaluate(estimates, nullptr);
  Random random(seed);
  Matrix products(unknowns, unknowns);
  Vector right(unknowns);
  Vector direction(size);
  for (size_t point = 0; point < 2 * unknowns + 20; ++point) {
    for (double& entry : direction) entry = 2 * random.Uniform() - 1;
    // Opposite points cancel the slope that Monte Carlo error leaves, and the cubic terms.
    const double fall = 2 * peak -
                        likelihood.Evaluate(Moved(estimates, radius, direction), nullptr) -
                        likelihood.Evaluate(Moved(estimates, -radius, direction), nullptr);
    if (!std::isfinite(fall)) return {};
    const Vector terms = QuadraticTerms(direction);
    AddScaled(fall / (radius * radius), terms.data(), right.data(), unknowns);
    for (size_t j = 0; j < unknowns; ++j) AddScaled(terms[j], terms.data(), products.row(j), j + 1);
  }
  const std::optional<Cholesky> regression = Cholesky::Of(std::move(products));
  if (!regression) return {};
  const Vector entries = regression->Solve(std::move(right));
  BorderedMatrix information(EnvelopeMatrix(), size);
  for (size_t j = 0, entry = 0; j < size; ++j) {
    for (size_t k = 0; k <= j; ++k) information(j, k) = entries[entry++];
  }
  const std::optional<BorderedFactor> factor = BorderedFactor::Of(std::move(information));
  if (!factor) return {};
  return Covariance(*factor);
}

}  // namespace ogive
