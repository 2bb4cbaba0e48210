#include "analysis/profile_calibration.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/bootstrap_draws.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

// A quantile of a few hundred ratios is far less certain than this.
constexpr double kRoughTolerance = 1e-2;
// Of a spring, relative to the most information that the rows could hold.
constexpr double kStiffness = 1e3;

// What the replicates were drawn from.
struct Truth {
  Vector parameters;
  size_t banded;
  std::vector<Coefficient> chosen;
  // Chi-squared's cut-off. A ratio below it need not be known well.
  double least_cutoff;
};

// A replicate may have other thresholds or steps, and then keeps its own.
Vector TrueStart(const Truth& truth, const Likelihood& likelihood, Vector found) {
  const size_t banded = likelihood.Shape().band.size();
  if (found.size() - banded != truth.parameters.size() - truth.banded) return found;
  if (banded == truth.banded) return truth.parameters;
  std::copy(truth.parameters.data() + truth.banded,
            truth.parameters.data() + truth.parameters.size(), found.data() + banded);
  return found;
}

// For each coefficient, the likelihood ratio at its true value; NaN if it is unknown.
Replicate FindRatios(Fitting& fitting, const Truth& truth) {
  const Solution solution = fitting.Solve();
  const Surface surface = SurfaceOf(fitting.model());
  const Vector start = TrueStart(truth, surface.likelihood, solution.parameters);
  Summit top{solution.parameters, solution.log_lik, solution.status};
  const Summit near = Climb(surface, {}, start, kRoughTolerance);
  if (!top.reached() && !near.reached()) return {Failure::kNotConverged};
  if (near.log_lik > top.log_lik) top = near;

  const std::vector<Coefficient> coefficients = surface.coefficients(top.parameters);
  Vector ratios;
  for (const Coefficient& wanted : truth.chosen) {
    const auto same = [&](const Coefficient& one) { return KeyOf(one) == KeyOf(wanted); };
    const auto found = std::find_if(coefficients.begin(), coefficients.end(), same);
    double held = -kInfinity;
    if (found != coefficients.end()) {
      const double unit = UnitOf(found->estimate);
      const Spring spring{static_cast<size_t>(found - coefficients.begin()), wanted.estimate.value,
                          kStiffness * surface.likelihood.total_weight() / (unit * unit)};
      for (const Vector* from : {&start, &std::as_const(top.parameters)}) {
        if (2 * (top.log_lik - held) < truth.least_cutoff) break;
        held = std::max(held, Climb(surface, {spring}, *from, kRoughTolerance).log_lik);
      }
    }
    ratios.push_back(std::isfinite(held) ? 2 * (top.log_lik - held) : kNaN);
  }
  return {Failure::kNone, std::move(ratios)};
}

// A new ratio is below the k-th of n with chance k / (n + 1).
double Cutoff(Vector ratios, double level, const Coefficient& coefficient) {
  const auto rank =
      static_cast<size_t>(std::ceil(level * static_cast<double>(ratios.size() + 1) - 1e-9));
  if (rank > ratios.size()) {
    Fail(kBadValue, "Only ", ratios.size(), " replicates gave a likelihood ratio for ",
         Quote(coefficient.term), ", too few to calibrate its interval at this level. Raise ",
         "\"replicates\", or simplify the model.");
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios[std::max<size_t>(rank, 1) - 1];
}

}  // namespace

size_t UsualReplicates(double level) {
  return static_cast<size_t>(std::clamp(std::round(10 / (1 - level)), 200.0, 1e5)) - 1;
}

Calibration Calibrate(Analysis& analysis, const Summit& top, const std::vector<size_t>& chosen,
                      double level, size_t replicates, const Monitor& monitor) {
  const Surface surface = analysis.surface();
  const std::vector<Coefficient> at_top = surface.coefficients(top.parameters);
  Truth truth{top.parameters,
              surface.likelihood.Shape().band.size(),
              {},
              std::pow(CriticalValue(level), 2)};
  for (const size_t c : chosen) truth.chosen.push_back(at_top[c]);

  Fit fit = analysis.fit();
  fit.estimates.parameters = top.parameters;
  Resampler resampler = ResampleOutcomes(analysis.fitting(), fit);
  // Only the maximum matters, and not the published way to it.
  Spec& spec = resampler.frozen.spec;
  spec.method = spec.variance = "";
  spec.accelerate.reset();
  spec.max_iterations.reset();
  spec.tolerance = kRoughTolerance;

  const std::vector<Replicate> results =
      RunReplicates(resampler, replicates, spec.seed, "Calibrating", monitor,
                    [&](Fitting& fitting) { return FindRatios(fitting, truth); });
  Calibration calibration{replicates, CountFailed(results)};
  for (size_t i = 0; i < chosen.size(); ++i) {
    Vector ratios;
    for (const Replicate& one : results) {
      if (one.failure == Failure::kNone && !std::isnan(one.values[i]))
        ratios.push_back(one.values[i]);
    }
    // Draws from an estimate at the edge of its range vary too little to justify a lower one.
    calibration.cutoffs.push_back(
        std::max(Cutoff(std::move(ratios), level, truth.chosen[i]), truth.least_cutoff));
  }
  if (calibration.failed > 0) {
    analysis.warnings().Add("failed-replicates",
                            Cat(DescribeFailures(results), " The cut-offs are from the rest."));
  }
  return calibration;
}

}  // namespace ogive
