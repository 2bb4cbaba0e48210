#include "algorithms/frailty_em.h"

#include <algorithm>
#include <cmath>

#include "solver/bounded_step.h"
#include "solver/fixed_point.h"
#include "solver/monte_carlo.h"
#include "solver/newton.h"

namespace ogive {
namespace {

constexpr size_t kImputations = 200;
// Over all units, where each draw has to be kept.
constexpr size_t kMostKeptDraws = 1 << 23;

// Near the end one step of Newton's method is as good as many.
Vector Maximise(const FrailtyLikelihood& completed, Vector parameters) {
  Solution step =
      MaximiseByNewton(completed, std::move(parameters), {.tolerance = 0, .max_iterations = 1});
  if (step.log_lik - step.trace[0] < 0.1) return std::move(step.parameters);
  return MaximiseByNewton(completed, std::move(step.parameters), {.tolerance = 1e-4}).parameters;
}

void RequireCountableSubjects(const FrailtyUnits& units) {
  constexpr double kMostSubjects = 1e6;
  const Vector& weights = units.rows.weights();
  const bool whole =
      std::all_of(weights.begin(), weights.end(), [](double w) { return w == std::floor(w); });
  if (units.is_shared() || (whole && Sum(weights) <= kMostSubjects)) return;
  Fail(kBadOption, "Variance \"imputation\" draws a frailty for each subject, so it needs whole ",
       "weights and at most ", kMostSubjects, " subjects. Use variance \"observed\".");
}

Matrix Inverse(const BorderedFactor& information, size_t size) {
  Matrix inverse(size, size);
  for (size_t j = 0; j < size; ++j) {
    Vector unit(size);
    unit[j] = 1;
    std::copy_n(information.Solve(std::move(unit)).begin(), size, inverse.row(j));
  }
  return inverse;
}

// Normal deviates whose second moments are exactly the identity, which takes most of the noise out
// of the variance between imputations.
Matrix BalancedDeviates(size_t size, Random& random) {
  Matrix deviates(kImputations, size);
  Matrix moments(size, size);
  for (size_t m = 0; m < kImputations; ++m) {
    double* row = deviates.row(m);
    for (size_t j = 0; j < size; ++j) row[j] = random.Normal();
    for (size_t j = 0; j < size; ++j) AddScaled(row[j] / kImputations, row, moments.row(j), size);
  }
  const std::optional<Cholesky> spread = Cholesky::Of(std::move(moments));
  if (!spread || 2 * size > kImputations) return deviates;
  const Matrix whitening = spread->InverseLower();
  Matrix balanced(kImputations, size);
  for (size_t m = 0; m < kImputations; ++m) {
    for (size_t j = 0; j < size; ++j)
      balanced(m, j) = Dot(whitening.row(j), deviates.row(m), j + 1);
  }
  return balanced;
}

}  // namespace

Solution MaximiseByFrailtyEm(const FrailtyLikelihood& likelihood, const SolverSettings& settings) {
  const auto step = [&](const Vector& parameters) {
    return Maximise(likelihood.Completed(likelihood.Weigh(parameters)), parameters);
  };
  return IterateToMaximum(likelihood, {"EM", step}, likelihood.Start(), settings);
}

Solution MaximiseByFrailtyMcem(const FrailtyLikelihood& likelihood,
                               const SolverSettings& settings) {
  MonteCarloMap map{.step = [&](const Vector& parameters, size_t draws, Random& random) {
    return Maximise(likelihood.Completed(likelihood.Draw(parameters, draws, random)), parameters);
  }};
  const FrailtyUnits& units = likelihood.units();
  map.first_draws = 32;
  if (!units.is_proportional) {
    map.most_draws = std::clamp(kMostKeptDraws / units.count, size_t{4}, map.most_draws);
  }
  return IterateByMonteCarlo(likelihood, map, likelihood.Start(), settings);
}

std::optional<Covariance> ImputationVariance(const FrailtyLikelihood& likelihood,
                                             const Solution& solution, uint64_t seed) {
  RequireCountableSubjects(likelihood.units());
  if (!solution.information) return {};
  const size_t size = solution.parameters.size();
  const std::optional<Cholesky> spread = Cholesky::Of(Inverse(*solution.information, size));
  Random random(seed);
  const Matrix deviates = BalancedDeviates(size, random);
  std::vector<Vector> estimates;
  Vector mean(size);
  Matrix total(size, size);
  for (size_t m = 0; m < kImputations && spread; ++m) {
    Vector drawn = solution.parameters;
    for (size_t j = 0; j < size; ++j)
      drawn[j] += Dot(spread->lower().row(j), deviates.row(m), size);
    drawn = Confined(std::move(drawn), likelihood.Bounds());
    if (!std::isfinite(likelihood.Evaluate(drawn, nullptr))) continue;
    const std::vector<Imputed> imputed = likelihood.Draw(drawn, std::nullopt, random);
    const Solution fit =
        MaximiseByNewton(likelihood.Completed(imputed), drawn, {.tolerance = 1e-3});
    if (fit.status != Solution::Status::kConverged) continue;
    total.values() = Moved(std::move(total.values()), 1, Inverse(*fit.information, size).values());
    mean = Moved(std::move(mean), 1, fit.parameters);
    estimates.push_back(fit.parameters);
  }
  const auto count = static_cast<double>(estimates.size());
  if (count < 0.95 * kImputations) {
    Fail(kBadOption, "The likelihood is too flat for variance \"imputation\": many imputed data ",
         "sets could not be fitted. Use variance \"observed\", or profile intervals.");
  }
  for (double& entry : total.values()) entry /= count;
  for (const Vector& estimate : estimates) {
    const Vector deviation = Moved(estimate, -1 / count, mean);
    for (size_t j = 0; j < size; ++j) {
      AddScaled((1 + 1 / count) * deviation[j] / (count - 1), deviation.data(), total.row(j), size);
    }
  }
  return Covariance(EnvelopeFactor(), Matrix(0, size), std::move(total));
}

}  // namespace ogive
