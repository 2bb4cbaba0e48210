#include "solver/plateau.h"

#include <algorithm>
#include <cmath>

namespace ogive {
namespace {

// Parameters are on the scale of a link, where 30 takes any probability to 0 or 1.
constexpr double kFar = 30;
constexpr size_t kMostProbes = 4;

// The dense parameters whose standard errors are that far or more, the largest first.
std::vector<size_t> Undetermined(const BorderedFactor& information, size_t parameters) {
  const size_t banded = information.band().size();
  const Matrix covariance = information.schur().Inverse();
  const auto variance = [&](size_t j) { return covariance(j - banded, j - banded); };
  std::vector<size_t> loose;
  for (size_t j = banded; j < parameters; ++j) {
    if (variance(j) > kFar * kFar) loose.push_back(j);
  }
  std::stable_sort(loose.begin(), loose.end(),
                   [&](size_t a, size_t b) { return variance(a) > variance(b); });
  loose.resize(std::min(loose.size(), kMostProbes));
  return loose;
}

class Probe {
 public:
  Probe(const Likelihood& likelihood, const Solution& solution)
      : likelihood_(likelihood), solution_(solution), bounds_(likelihood.Bounds()) {}

  // How all parameters follow a unit change in one. Weights follow in their logs.
  Vector Direction(size_t j) const {
    Vector direction(solution_.parameters.size());
    direction[j] = 1;
    direction = solution_.information->Solve(std::move(direction));
    direction = Moved(Vector(direction.size()), 1 / direction[j], direction);
    for (const Bound& bound : bounds_) {
      const double weight = solution_.parameters[bound.index];
      if (IsWeight(bound))
        direction[bound.index] = weight > 0 ? direction[bound.index] / weight : 0;
    }
    return direction;
  }

  Vector At(double distance, const Vector& direction) const {
    Vector point = Moved(solution_.parameters, distance, direction);
    for (const Bound& bound : bounds_) {
      const size_t j = bound.index;
      point[j] = IsWeight(bound)
                     ? solution_.parameters[j] * std::exp(distance * direction[j])
                     : std::max(point[j], bound.above_previous ? point[j - 1] : bound.least);
    }
    return point;
  }

  double Fall(const Vector& point) const {
    return solution_.log_lik - likelihood_.Evaluate(point, nullptr);
  }

 private:
  static bool IsWeight(const Bound& bound) { return !bound.above_previous && bound.least == 0; }

  const Likelihood& likelihood_;
  const Solution& solution_;
  std::vector<Bound> bounds_;
};

}  // namespace

Vector DriftOnPlateau(const Likelihood& likelihood, const Solution& solution,
                      const std::function<Solution(Vector)>& climb) {
  const Vector& found = solution.parameters;
  const double noise = 1e-8 + 1e-12 * std::abs(solution.log_lik) + likelihood.noise();
  Vector drift;
  for (const size_t j : Undetermined(*solution.information, found.size())) {
    const Probe probe(likelihood, solution);
    const Vector direction = probe.Direction(j);
    const double far = std::max(kFar, 2 * std::abs(found[j]));
    const double up = probe.Fall(probe.At(far, direction));
    const double down = probe.Fall(probe.At(-far, direction));
    // Columns that are nearly alike make both sides flat.
    if ((up < 1e-2) == (down < 1e-2)) continue;
    const double distance = up < 1e-2 ? far : -far;
    if ((distance > 0 ? up : down) > noise) {
      // The direction is not exact. From a true fall, a climb comes back.
      const Solution end = climb(probe.At(distance, direction));
      const bool stayed = (end.parameters[j] - found[j]) / distance > 0.9;
      if (!stayed || solution.log_lik - end.log_lik > noise) continue;
    }
    drift.resize(found.size());
    drift = Moved(std::move(drift), distance / far, direction);
  }
  return drift;
}

}  // namespace ogive
