#include "inference/restraint.h"

#include <algorithm>

namespace ogive {
namespace {

// Relative to the information. A statistic is then too small by at most the inverse of this.
constexpr double kRigidity = 1e8;

void RequireInEnvelope(const Coefficient& coefficient, const EnvelopeMatrix& band) {
  for (const SparseEntry& a : coefficient.estimate.gradient) {
    for (const SparseEntry& b : coefficient.estimate.gradient) {
      if (a.index >= band.size() || b.index >= band.first(a.index)) continue;
      Fail(kBadOption, Quote(coefficient.term), " depends on many thresholds or baseline steps, ",
           "so it cannot be held fixed. Use its Wald interval.");
    }
  }
}

// The curvature of a coefficient is left out of the information, as in Gauss-Newton.
double Strain(const Surface& surface, const std::vector<Spring>& springs, const Vector& parameters,
              Derivatives* derivatives) {
  if (springs.empty()) return 0;
  const std::vector<Coefficient> coefficients = surface.coefficients(parameters);
  double penalty = 0;
  for (const Spring& spring : springs) {
    const Coefficient& coefficient = coefficients.at(spring.coefficient);
    const double stretch = coefficient.estimate.value - spring.target;
    penalty += spring.stiffness * stretch * stretch / 2;
    if (derivatives == nullptr) continue;
    RequireInEnvelope(coefficient, derivatives->information.band);
    derivatives->information.AddOuter(spring.stiffness, coefficient.estimate.gradient);
    for (const auto& [index, slope] : coefficient.estimate.gradient) {
      derivatives->gradient[index] -= spring.stiffness * stretch * slope;
    }
  }
  return penalty;
}

}  // namespace

Summit Climb(const Surface& surface, const std::vector<Spring>& springs, Vector start,
             double tolerance) {
  const Penalty strain = [&](const Vector& parameters, Derivatives* derivatives) {
    return Strain(surface, springs, parameters, derivatives);
  };
  Solution solution =
      surface.solve(std::move(start), strain, {.tolerance = tolerance, .max_iterations = 200});
  if (std::isnan(solution.log_lik)) return {};
  const double log_lik = solution.log_lik + strain(solution.parameters, nullptr);
  return {std::move(solution.parameters), log_lik, solution.status};
}

// A slope may be reported times a factor that depends on other parameters, as with a scale formula.
// A spring on it could then shrink the factor. Its tangent at the origin has the same zeros.
Summit ClimbWithout(const Surface& surface, const std::vector<size_t>& coefficients,
                    const std::vector<Vector>& starts) {
  const std::vector<Coefficient> at_origin = surface.coefficients(Vector(starts.front().size()));
  const auto tangents = [&](const Vector& parameters) {
    std::vector<Coefficient> held;
    for (const size_t c : coefficients) {
      Dual& estimate = held.emplace_back(at_origin[c]).estimate;
      estimate =
          1 / UnitOf(estimate) * (estimate.value + Dual::Linear(parameters, estimate.gradient));
    }
    return held;
  };
  std::vector<Spring> springs;
  for (size_t i = 0; i < coefficients.size(); ++i) {
    springs.push_back({i, 0, kRigidity * surface.likelihood.total_weight()});
  }
  Summit best;
  for (const Vector& start : starts) {
    Summit summit = Climb({surface.likelihood, tangents, surface.solve}, springs, start);
    if (summit.reached() && summit.log_lik > best.log_lik) best = std::move(summit);
  }
  return best;
}

double UnitOf(const Dual& coefficient) {
  double unit = 0;
  for (const SparseEntry& entry : coefficient.gradient)
    unit = std::max(unit, std::abs(entry.value));
  return unit;
}

}  // namespace ogive
