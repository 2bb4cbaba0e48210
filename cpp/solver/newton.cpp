#include "solver/newton.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"

namespace ogive {
namespace {

// Parameters are scaled so that a step is about the change that it makes in a linear predictor.
// Near a finite maximum steps shrink quadratically. Towards an infinite one they stay above this
// size, while the gain from them vanishes.
constexpr double kLargeStep = 1e-2;
constexpr double kFlatGain = 1e-2;
// This far along a link's scale, every probability that can move has reached 0 or 1.
constexpr double kFar = 30;

class Newton {
 public:
  Newton(const Likelihood& likelihood, Vector start, const SolverSettings& settings)
      : likelihood_(likelihood), settings_(settings), derivatives_(likelihood.Shape()) {
    solution_.parameters = std::move(start);
  }

  Solution Run() {
    solution_.log_lik = likelihood_.Evaluate(solution_.parameters, &derivatives_);
    if (!std::isfinite(solution_.log_lik)) {
      Fail(kBadValue, "Some row has probability zero before fitting starts. Check that any offset ",
           "is on the scale of the linear predictor, and that weights are of ordinary size.");
    }
    solution_.status = Iterate();
    if (!solution_.drift.empty()) solution_.status = Solution::Status::kDiverged;
    return std::move(solution_);
  }

 private:
  Solution::Status Iterate() {
    for (;; ++solution_.iterations) {
      solution_.trace.push_back(solution_.log_lik);
      if (settings_.monitor) settings_.monitor("Newton", solution_.iterations, solution_.log_lik);

      // Far along a drift, rounding swamps what is left of the information. Keep the last factor.
      if (solution_.drift.empty()) solution_.information.reset();
      std::optional<BorderedFactor> factor = BorderedFactor::Of(derivatives_.information);
      const bool concave = factor.has_value();
      if (!concave && !solution_.drift.empty()) return Solution::Status::kDiverged;
      if (!concave) factor = FactorWithRidge();
      if (!factor) return Solution::Status::kStalled;

      const Vector step = factor->Solve(derivatives_.gradient);
      const double gain = Dot(step, derivatives_.gradient) / 2;
      if (concave) solution_.information = std::move(factor);
      const bool settled = gain < settings_.tolerance;
      if (settled && !concave) return Solution::Status::kStalled;
      if (concave) WatchForDrift(step, gain, settled);
      if (settled) return Solution::Status::kConverged;
      if (solution_.iterations == settings_.max_iterations)
        return Solution::Status::kOutOfIterations;
      if (!Advance(step, gain)) return Solution::Status::kStalled;
    }
  }

  // The least ridge that works, to within a factor of four.
  std::optional<BorderedFactor> FactorWithRidge() {
    const size_t banded = derivatives_.information.band.size();
    const double weight = likelihood_.total_weight();
    for (ridge_ = std::max(ridge_ / 16, 1e-10); ridge_ < 1e100; ridge_ *= 4) {
      BorderedMatrix ridged = derivatives_.information;
      for (size_t j = 0; j < ridged.size(); ++j) {
        // The band's parameters share the rows between them.
        ridged(j, j) += ridge_ * weight / static_cast<double>(j < banded ? banded : 1);
      }
      if (auto factor = BorderedFactor::Of(std::move(ridged))) return factor;
    }
    return {};
  }

  // Rounding error in a log-likelihood of this size.
  double Noise() const { return 1e-12 * (1 + std::abs(solution_.log_lik)) + likelihood_.noise(); }

  double FarDistance() const { return std::max(kFar, MaxAbs(solution_.parameters)); }

  // Past a finite maximum, the log-likelihood would have fallen long before this.
  bool RisesForEver(const Vector& direction) const {
    const Vector far = Moved(solution_.parameters, FarDistance() / MaxAbs(direction), direction);
    return likelihood_.Evaluate(far, nullptr) >= solution_.log_lik - Noise();
  }

  // A gross outlier looks like a drift for a while, so one counts only if it lasts to the end.
  void WatchForDrift(const Vector& step, double gain, bool settled) {
    const bool large = MaxAbs(step) >= kLargeStep;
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
    double share = std::min(1.0, FarDistance() / MaxAbs(step));
    for (int halving = 0; halving < 50; ++halving, share /= 2) {
      Vector trial = Moved(solution_.parameters, share, step);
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
  Derivatives derivatives_;
  Solution solution_;
  double ridge_ = 1e-4;
};

}  // namespace

Solution MaximiseByNewton(const Likelihood& likelihood, Vector start,
                          const SolverSettings& settings) {
  return Newton(likelihood, std::move(start), settings).Run();
}

}  // namespace ogive
