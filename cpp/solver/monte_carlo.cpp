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
constexpr double kLongestLeap = 1024;
// A step that lowers the log-likelihood by more than this overshot, and is shortened.
constexpr double kOvershoot = 2;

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
    Sharpen();
    Record();
    // An impossible start is left for `Judge` to explain.
    while (std::isfinite(point_.log_lik) && HasTime()) {
      const bool rose = Round();
      Sharpen();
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

  void MoveTowards(const Vector& target) {
    const Vector change = Moved(target, -1, point_.parameters);
    for (int halving = 0; halving < 12; ++halving) {
      Point next = At(Moved(point_.parameters, std::ldexp(1.0, -halving), change));
      if (!(next.log_lik > point_.log_lik - kOvershoot)) continue;
      point_ = std::move(next);
      return;
    }
  }

  void Sharpen() {
    if (!map_.sharpen || !std::isfinite(point_.log_lik)) return;
    map_.sharpen(point_.parameters, draws_);
    point_ = At(point_.parameters);
  }

  bool HasTime() const { return solution_.iterations < settings_.max_iterations; }

  void Record() {
    solution_.iterations = static_cast<int>(solution_.trace.size());
    solution_.trace.push_back(point_.log_lik);
    settings_.monitor(Cat(map_.stage, " with ", draws_, " draws"), solution_.iterations,
                      point_.log_lik);
  }

  // Whether it raised the log-likelihood.
  bool Round() {
    const Point origin = point_;
    Vector mean(origin.parameters.size());
    for (int k = 0; k < kRound; ++k) {
      if (!HasTime()) return true;
      MoveTowards(map_.step(point_.parameters, draws_, random_));
      Record();
      if (k >= kBurnIn) mean = Moved(std::move(mean), 1.0 / (kRound - kBurnIn), point_.parameters);
    }
    MoveTowards(mean);
    const bool rose = point_.log_lik > origin.log_lik;
    if (rose && settings_.accelerate) {
      Prolong(origin);
      // The line from two rounds back follows a ridge that single rounds zigzag across.
      if (!earlier_origin_.parameters.empty()) Prolong(earlier_origin_);
    }
    earlier_origin_ = origin;
    solution_.trace.back() = point_.log_lik;
    return rose;
  }

  // Doubles the way from `origin` while that helps, then tries the top of a parabola.
  void Prolong(const Point& origin) {
    const Vector change = Moved(point_.parameters, -1, origin.parameters);
    for (double length = 1; length < kLongestLeap; length *= 2) {
      Point leap = At(Moved(origin.parameters, 2 * length, change));
      if (leap.log_lik > point_.log_lik) {
        point_ = std::move(leap);
        continue;
      }
      const double rise = point_.log_lik - origin.log_lik;
      const double fall = point_.log_lik - leap.log_lik;
      if (!(rise > 0)) return;
      leap = At(Moved(origin.parameters, length * (0.5 + rise / (rise + fall)), change));
      if (leap.log_lik > point_.log_lik) point_ = std::move(leap);
      return;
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
  Point earlier_origin_{};
  Solution solution_;
};

}  // namespace

Solution IterateByMonteCarlo(const Likelihood& likelihood, const MonteCarloMap& map, Vector start,
                             const SolverSettings& settings) {
  return MonteCarloIteration(likelihood, map, settings).Run(std::move(start));
}

Vector RaiseExpectation(const Derivatives& expected, const Vector& parameters,
                        const std::vector<Bound>& bounds) {
  // Where the expectation is not concave, a ridge is grown until it is.
  for (double ridge = 0; ridge < 1e8; ridge = std::max(10 * ridge, 1e-6)) {
    BorderedMatrix information = expected.information;
    for (size_t j = 0; j < parameters.size(); ++j)
      information(j, j) += ridge * (1 + std::abs(information(j, j)));
    if (const auto way = StepWithinBounds(information, expected.gradient, parameters, bounds))
      return Confined(Moved(parameters, 1, way->step), bounds);
  }
  return parameters;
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
