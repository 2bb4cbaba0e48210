#include "solver/newton.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "solver/bounded_step.h"
#include "solver/log_weights.h"
#include "solver/plateau.h"

namespace ogive {
namespace {

// Parameters are scaled so that a step is about the change that it makes in a linear predictor.
// Near a finite maximum steps shrink quadratically. Towards an infinite one they stay above this
// size, while the gain from them vanishes.
constexpr double kLargeStep = 1e-2;
constexpr double kFlatGain = 1e-2;
// This far along a link's scale, every probability that can move has reached 0 or 1.
constexpr double kFar = 30;
constexpr int kLongCrawl = 10;

class Newton {
 public:
  Newton(const Likelihood& likelihood, Vector start, const SolverSettings& settings)
      : likelihood_(likelihood),
        settings_(settings),
        bounds_(likelihood.Bounds()),
        derivatives_(likelihood.Shape()) {
    solution_.parameters = std::move(start);
  }

  Solution Run() {
    solution_.log_lik = likelihood_.Evaluate(solution_.parameters, &derivatives_);
    if (!std::isfinite(solution_.log_lik)) {
      Fail(kBadValue, "Some row has probability zero before fitting starts. Check that any offset ",
           "is on the scale of the linear predictor, and that weights are of ordinary size.");
    }
    solution_.status = Iterate();
    if (solution_.status != Solution::Status::kConverged && solution_.drift.empty() &&
        solution_.iterations >= kLongCrawl) {
      solution_.drift = DriftInLogWeights(likelihood_, solution_.parameters);
    }
    if (!solution_.drift.empty()) solution_.status = Solution::Status::kDiverged;
    return std::move(solution_);
  }

 private:
  Solution::Status Iterate() {
    for (;; ++solution_.iterations) {
      solution_.trace.push_back(solution_.log_lik);
      settings_.monitor("Newton", solution_.iterations, solution_.log_lik);

      // Far along a drift, rounding swamps what is left of the information. Keep the last factor.
      if (solution_.drift.empty()) solution_.information.reset();
      std::optional<NewtonStep> proposal = Propose(derivatives_.information);
      const bool concave = proposal.has_value();
      if (!concave && !solution_.drift.empty()) return Solution::Status::kDiverged;
      if (!concave) proposal = ProposeWithRidge();
      if (!proposal) return Solution::Status::kStalled;

      const Vector& step = proposal->step;
      const double gain = proposal->gain;
      if (concave) solution_.information = std::move(proposal->factor);
      const bool settled = gain < settings_.tolerance;
      if (settled && !concave) return Solution::Status::kStalled;
      if (concave) WatchForDrift(step, gain, settled);
      if (settled) return Solution::Status::kConverged;
      if (solution_.iterations == settings_.max_iterations)
        return Solution::Status::kOutOfIterations;
      if (concave && IsLastStep(step, gain)) {
        solution_.parameters = Trial(1, step);
        solution_.trace.push_back(solution_.log_lik += gain);
        solution_.drift.clear();
        ++solution_.iterations;
        return Solution::Status::kConverged;
      }
      if (!Advance(step, gain)) return Solution::Status::kStalled;
    }
  }

  // A step this small lands on the maximum and leaves the information as it is, to five digits or
  // more. With many rows that spares a pass over them which could only confirm it.
  bool IsLastStep(const Vector& step, double gain) const {
    constexpr double kManyRows = 1000;
    return likelihood_.total_weight() >= kManyRows && gain < 1e4 * settings_.tolerance &&
           Length(step) < 1e-5 && bounds_.empty();
  }

  std::optional<NewtonStep> Propose(const BorderedMatrix& information) const {
    return StepWithinBounds(information, derivatives_.gradient, solution_.parameters, bounds_);
  }

  // A parameter with a floor is a weight, not a shift, so a large one moves in proportion to
  // itself.
  double Unit(const Bound& bound) const {
    return bound.above_previous ? 1 : std::max(1.0, solution_.parameters[bound.index]);
  }

  double Length(Vector step) const {
    for (const Bound& bound : bounds_) step[bound.index] /= Unit(bound);
    return MaxAbs(step);
  }

  Vector Trial(double share, const Vector& step) const {
    return Confined(Moved(solution_.parameters, share, step), bounds_);
  }

  // The least ridge that works, to within a factor of four.
  std::optional<NewtonStep> ProposeWithRidge() {
    const size_t banded = derivatives_.information.band.size();
    const double weight = likelihood_.total_weight();
    for (ridge_ = std::max(ridge_ / 16, 1e-10); ridge_ < 1e100; ridge_ *= 4) {
      BorderedMatrix ridged = derivatives_.information;
      for (size_t j = 0; j < ridged.size(); ++j) {
        // The band's parameters share the rows between them.
        ridged(j, j) += ridge_ * weight / static_cast<double>(j < banded ? banded : 1);
      }
      // Weights differ in size by orders of magnitude, so each gets a ridge on its own scale.
      for (const Bound& bound : bounds_) {
        if (bound.above_previous) continue;
        const size_t j = bound.index;
        const double own = derivatives_.information(j, j);
        ridged(j, j) = own + ridge_ * (std::abs(own) + 1e-6 / (Unit(bound) * Unit(bound)));
      }
      if (auto proposal = Propose(ridged)) return proposal;
    }
    return {};
  }

  // Rounding error in a log-likelihood of this size.
  double Noise() const { return 1e-12 * (1 + std::abs(solution_.log_lik)) + likelihood_.noise(); }

  double FarDistance() const { return std::max(kFar, Length(solution_.parameters)); }

  // Past a finite maximum, the log-likelihood would have fallen long before this.
  bool RisesForEver(const Vector& direction) const {
    const auto rises = [&](const Vector& point) {
      return likelihood_.Evaluate(point, nullptr) >= solution_.log_lik - Noise();
    };
    const double length = Length(direction);
    Vector far = Trial(FarDistance() / length, direction);
    if (!rises(far)) return false;
    // For weights alone, thirty times as much is not far: a spline's last can be 10⁴ times the
    // rest.
    Vector shifts = direction;
    for (const Bound& bound : bounds_) {
      if (bound.above_previous) continue;
      shifts[bound.index] = 0;
      if (direction[bound.index] > 0.1 * length * Unit(bound)) far[bound.index] *= 1e9;
    }
    return MaxAbs(shifts) > 0.1 * length || rises(far);
  }

  // A gross outlier looks like a drift for a while, so one counts only if it lasts to the end.
  void WatchForDrift(const Vector& step, double gain, bool settled) {
    const bool large = Length(step) >= kLargeStep;
    const bool suspect = large && gain < kFlatGain && (settled || solution_.iterations >= 5);
    if (suspect && RisesForEver(step)) {
      solution_.drift = step;
    } else if (settled && !solution_.drift.empty() && !(large && RisesForEver(solution_.drift))) {
      solution_.drift.clear();
    }
  }

  // Backtracking. Derivatives are computed with each trial, because the first is nearly always
  // kept.
  bool Advance(const Vector& step, double gain) {
    double share = std::min(1.0, FarDistance() / Length(step));
    for (int halving = 0; halving < 50; ++halving, share /= 2) {
      Vector trial = Trial(share, step);
      const double log_lik = likelihood_.Evaluate(trial, &derivatives_);
      // Where the gain is lost in rounding, the step is trusted unless it is clearly worse.
      const double needed = gain > Noise() ? 1e-4 * share * gain : -Noise();
      if (!(log_lik - solution_.log_lik >= needed)) continue;
      solution_.parameters = std::move(trial);
      solution_.log_lik = log_lik;
      return true;
    }
    return false;
  }

  const Likelihood& likelihood_;
  const SolverSettings& settings_;
  std::vector<Bound> bounds_;
  Derivatives derivatives_;
  Solution solution_;
  double ridge_ = 1e-4;
};

}  // namespace

Solution MaximiseByNewton(const Likelihood& likelihood, Vector start,
                          const SolverSettings& settings) {
  Solution solution = Newton(likelihood, std::move(start), settings).Run();
  if (solution.status != Solution::Status::kConverged) return solution;
  solution.drift = DriftOnPlateau(likelihood, solution, [&](Vector point) {
    const SolverSettings brief{.max_iterations = 5};
    return Newton(likelihood, std::move(point), brief).Run();
  });
  if (!solution.drift.empty()) solution.status = Solution::Status::kDiverged;
  return solution;
}

Solution MaximiseFrom(const Likelihood& likelihood, const Penalty& penalty, Vector start,
                      const SolverSettings& settings) {
  const PenalisedLikelihood penalised(likelihood, penalty);
  start = Confined(std::move(start), likelihood.Bounds());
  if (!std::isfinite(penalised.Evaluate(start, nullptr))) return {};
  return MaximiseByNewton(penalised, std::move(start), settings);
}

}  // namespace ogive
