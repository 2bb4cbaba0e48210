#include "solver/monte_carlo.h"

#include <algorithm>
#include <cmath>

#include "core/text.h"
#include "solver/bounded_step.h"
#include "solver/fixed_point.h"

namespace ogive {
namespace {

constexpr int kRound = 6;
// The first iterates of a round still remember its start, and are left out of its mean.
constexpr int kBurnIn = 2;
// A run this long may be creeping towards a maximum at infinity.
constexpr int kLongRun = 10 * kRound;
constexpr int kMostFailuresAtLargestSize = 8;
constexpr double kLongestLeap = 64;

struct Point {
  Vector parameters;
  double log_lik;
};

class MonteCarloIteration {
 public:
  MonteCarloIteration(const Likelihood& likelihood, const MonteCarloMap& map,
                      const SolverSettings& settings)
      : likelihood_(likelihood),
        map_(map),
        settings_(settings),
        bounds_(likelihood.Bounds()),
        random_(settings.seed),
        draws_(std::min(map.first_draws, map.most_draws)) {}

  Solution Run(Vector start) {
    point_ = At(std::move(start));
    Record();
    // An impossible start is left for `Judge` to explain.
    while (std::isfinite(point_.log_lik) && HasTime()) {
      const bool rose = Round();
      if (IsFinished() || IsHopeless() || (!rose && !Grow())) break;
    }
    solution_.parameters = point_.parameters;
    Judge(likelihood_, settings_, solution_);
    solution_.monte_carlo = {draws_, DistanceFromMaximum(likelihood_, point_.parameters)};
    return std::move(solution_);
  }

 private:
  Point At(Vector parameters) const {
    if (!std::isfinite(MaxAbs(parameters))) return {{}, -kInfinity};
    parameters = Confined(std::move(parameters), bounds_);
    const double log_lik = likelihood_.Evaluate(parameters, nullptr);
    return {std::move(parameters), log_lik};
  }

  void MoveIfPossible(Vector parameters) {
    Point next = At(std::move(parameters));
    if (std::isfinite(next.log_lik)) point_ = std::move(next);
  }

  bool HasTime() const { return solution_.iterations < settings_.max_iterations; }

  void Record() {
    solution_.iterations = static_cast<int>(solution_.trace.size());
    solution_.trace.push_back(point_.log_lik);
    if (!settings_.monitor) return;
    settings_.monitor(Cat(map_.stage, " with ", draws_, " draws"), solution_.iterations,
                      point_.log_lik);
  }

  // Whether it raised the log-likelihood.
  bool Round() {
    const Point origin = point_;
    Vector mean(origin.parameters.size());
    for (int k = 0; k < kRound; ++k) {
      if (!HasTime()) return true;
      MoveIfPossible(map_.step(point_.parameters, draws_, random_));
      Record();
      if (k >= kBurnIn) mean = Moved(std::move(mean), 1.0 / (kRound - kBurnIn), point_.parameters);
    }
    MoveIfPossible(std::move(mean));
    const bool rose = point_.log_lik > origin.log_lik;
    if (rose && settings_.accelerate) Prolong(origin.parameters);
    solution_.trace.back() = point_.log_lik;
    return rose;
  }

  void Prolong(const Vector& origin) {
    const Vector change = Moved(point_.parameters, -1, origin);
    for (double length = 2; length <= kLongestLeap; length *= 2) {
      Point leap = At(Moved(origin, length, change));
      if (!(leap.log_lik > point_.log_lik)) return;
      point_ = std::move(leap);
    }
  }

  // False once more rounds are no use.
  bool Grow() {
    if (draws_ == map_.most_draws) return ++failures_ < kMostFailuresAtLargestSize;
    draws_ = std::min(2 * draws_, map_.most_draws);
    return true;
  }

  bool IsFinished() const {
    const double distance = DistanceFromMaximum(likelihood_, point_.parameters);
    return distance * distance / 2 < settings_.tolerance;
  }

  bool IsHopeless() const {
    if (solution_.iterations != kLongRun) return false;
    Solution verdict{.parameters = point_.parameters};
    Judge(likelihood_, settings_, verdict);
    return verdict.status == Solution::Status::kDiverged;
  }

  const Likelihood& likelihood_;
  const MonteCarloMap& map_;
  const SolverSettings& settings_;
  std::vector<Bound> bounds_;
  Random random_;
  size_t draws_;
  int failures_ = 0;
  Point point_{};
  Solution solution_;
};

}  // namespace

Solution IterateByMonteCarlo(const Likelihood& likelihood, const MonteCarloMap& map, Vector start,
                             const SolverSettings& settings) {
  return MonteCarloIteration(likelihood, map, settings).Run(std::move(start));
}

// By the Cauchy-Schwarz inequality, the length of the way to the maximum in the metric of the
// information bounds the error of every linear function of the parameters.
double DistanceFromMaximum(const Likelihood& likelihood, const Vector& parameters) {
  Derivatives derivatives(likelihood.Shape());
  if (!std::isfinite(likelihood.Evaluate(parameters, &derivatives))) return kNaN;
  const std::optional<NewtonStep> way = StepWithinBounds(
      derivatives.information, derivatives.gradient, parameters, likelihood.Bounds());
  return way ? std::sqrt(2 * std::max(way->gain, 0.0)) : kNaN;
}

}  // namespace ogive
