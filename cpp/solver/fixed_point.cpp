#include "solver/fixed_point.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/newton.h"

namespace ogive {
namespace {

// No parameter below this size has gone far enough along a drift for rounding to hide it.
constexpr double kOrdinary = 12;
constexpr int kLongRun = 100;

// Newton's verdict on a point, without a step.
Solution Examine(const Likelihood& likelihood, const Vector& parameters,
                 const SolverSettings& settings) {
  return MaximiseByNewton(likelihood, parameters,
                          {.tolerance = settings.tolerance, .max_iterations = 0});
}

// Far towards a maximum at infinity rounding hides the slope, but Newton's method notices on its
// way there from the start.
Vector Drift(const Likelihood& likelihood) {
  return MaximiseByNewton(likelihood, likelihood.Start(), {}).drift;
}

class Iteration {
 public:
  Iteration(const Likelihood& likelihood, const FixedPointMap& map, const SolverSettings& settings)
      : likelihood_(likelihood), map_(map), settings_(settings) {}

  Solution Run(Vector start) {
    state_ = std::move(start);
    log_lik_ = LogLik(state_);
    Record();
    // An impossible start is left for `Judge` to explain.
    while (std::isfinite(log_lik_) && HasTime()) {
      const double before = log_lik_;
      if (!Cycle() || IsFinished(log_lik_ - before) || IsHopeless()) break;
    }
    solution_.parameters = Parameters(state_);
    Judge(likelihood_, settings_, solution_);
    return std::move(solution_);
  }

 private:
  Vector Parameters(const Vector& state) const {
    return map_.parameters ? map_.parameters(state) : state;
  }

  double LogLik(const Vector& state) const {
    if (!std::isfinite(MaxAbs(state))) return -kInfinity;
    return likelihood_.Evaluate(Parameters(state), nullptr);
  }

  double Noise() const { return 1e-13 * (1 + std::abs(log_lik_)); }
  bool HasTime() const { return solution_.iterations < settings_.max_iterations; }

  void Record() {
    solution_.iterations = static_cast<int>(solution_.trace.size());
    solution_.trace.push_back(log_lik_);
    settings_.monitor(map_.stage, solution_.iterations, log_lik_);
  }

  bool MoveUnlessLower(Vector state) {
    const double log_lik = LogLik(state);
    if (!(log_lik >= log_lik_ - Noise())) return false;
    state_ = std::move(state);
    log_lik_ = log_lik;
    return true;
  }

  // False if the map leads nowhere higher.
  bool Step() {
    const Vector target = map_.step(state_);
    if (target == state_) return false;
    const Vector change = Moved(target, -1, state_);
    bool moved = MoveUnlessLower(target);
    for (int halving = 1; !moved && halving < 30; ++halving) {
      moved = MoveUnlessLower(Moved(state_, std::ldexp(1.0, -halving), change));
    }
    if (moved) Record();
    return moved;
  }

  bool Cycle() {
    const Vector origin = state_;
    if (!Step()) return false;
    if (!settings_.accelerate || !HasTime()) return true;
    const Vector middle = state_;
    if (!Step()) return false;
    const Vector first = Moved(middle, -1, origin);
    if (HasTime()) Extrapolate(origin, first, Moved(Moved(state_, -1, middle), -1, first));
    return true;
  }

  // A length of one gives the present state again.
  void Extrapolate(const Vector& origin, const Vector& first, const Vector& bend) {
    double length = std::min(std::sqrt(Dot(first, first) / Dot(bend, bend)), longest_);
    if (length == longest_) longest_ *= 4;
    while (length > 1.01) {
      const Vector leap = Moved(Moved(origin, 2 * length, first), length * length, bend);
      if (std::isfinite(LogLik(leap))) {
        if (!MoveUnlessLower(map_.step(leap))) longest_ = std::max(4.0, length / 4);
        Record();
        return;
      }
      length = (1 + length) / 2;
    }
  }

  // The test costs a Hessian, so after a failure it waits for a tenth as many iterations again.
  bool IsFinished(double gain) {
    if (gain > std::max(settings_.tolerance, Noise())) return false;
    if (solution_.iterations < next_test_) return false;
    next_test_ = solution_.iterations + solution_.iterations / 10;
    if (map_.settle && HasTime()) {
      const Vector settled = map_.settle(state_);
      if (settled != state_ && MoveUnlessLower(map_.step(settled))) Record();
    }
    return Examine(likelihood_, Parameters(state_), settings_).status !=
           Solution::Status::kOutOfIterations;
  }

  // A long run may be creeping towards a maximum at infinity. This looks once.
  bool IsHopeless() {
    if (solution_.iterations < kLongRun || std::exchange(looked_for_drift_, true)) return false;
    return !Drift(likelihood_).empty();
  }

  const Likelihood& likelihood_;
  const FixedPointMap& map_;
  const SolverSettings& settings_;
  Solution solution_;
  Vector state_;
  double log_lik_ = kNaN;
  double longest_ = 4;
  int next_test_ = 0;
  bool looked_for_drift_ = false;
};

}  // namespace

Solution IterateToMaximum(const Likelihood& likelihood, const FixedPointMap& map, Vector start,
                          const SolverSettings& settings) {
  return Iteration(likelihood, map, settings).Run(std::move(start));
}

bool IsAtMaximum(const Likelihood& likelihood, const Vector& parameters,
                 const SolverSettings& settings) {
  const Solution::Status status = Examine(likelihood, parameters, settings).status;
  return status == Solution::Status::kConverged || status == Solution::Status::kDiverged;
}

void Judge(const Likelihood& likelihood, const SolverSettings& settings, Solution& solution) {
  Solution verdict = Examine(likelihood, solution.parameters, settings);
  verdict.parameters = std::move(solution.parameters);
  verdict.iterations = solution.iterations;
  verdict.trace = std::move(solution.trace);
  solution = std::move(verdict);
  const bool converged = solution.status == Solution::Status::kConverged;
  if (!solution.drift.empty() || (converged && MaxAbs(solution.parameters) < kOrdinary)) return;

  // More iterations are no remedy if the maximum is at infinity.
  solution.drift = Drift(likelihood);
  if (!solution.drift.empty()) {
    solution.status = Solution::Status::kDiverged;
  } else if (!converged) {
    solution.status = solution.iterations < settings.max_iterations
                          ? Solution::Status::kStalled
                          : Solution::Status::kOutOfIterations;
  }
}

}  // namespace ogive
