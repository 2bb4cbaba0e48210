#include "analysis/test_parallel.h"

#include <algorithm>
#include <cmath>

#include "analysis/bootstrap_draws.h"
#include "inference/diagnosis.h"
#include "numeric/distributions.h"

namespace ogive {
namespace {

// Whether the test may reject, in a sample so small that it would do so too often. A frailty's
// search is too slow to repeat.
bool NeedsCorrection(const ScoreTests& tests, const Solution& solution, ModelInput& input) {
  constexpr double kEnoughForEach = 20;
  constexpr double kWorthChecking = 0.1;
  double least = tests.overall.p_value;
  for (const auto& term : tests.terms) least = std::min(least, term.second.p_value);
  const double parameters = static_cast<double>(solution.parameters.size()) + tests.overall.df;
  return input.traits.has_latent_effects && !Outline::Of(input.spec).has_frailty &&
         input.traits.has_categories() && solution.status == Solution::Status::kConverged &&
         least < kWorthChecking && input.frame.total_weight() < kEnoughForEach * parameters;
}

Replicate TestDrawn(Fitting& fitting) {
  const Solution solution = fitting.Solve();
  if (solution.status != Solution::Status::kConverged) return {Failure::kNotConverged};
  const ChiSquareTest test = fitting.model().TestParallel(solution, fitting.input()).overall;
  if (std::isnan(test.statistic)) return {Failure::kNotConverged};
  return {Failure::kNone, {test.statistic / test.df}};
}

// Bartlett's correction, with the statistic's mean found in samples drawn from the fit.
void CorrectPValues(Fitting& fitting, Solution solution, const Monitor& monitor, ScoreTests& tests,
                    Warnings& warnings) {
  constexpr size_t kSamples = 100;
  const Fit fit = fitting.Report(std::move(solution));
  if (!ObstacleToDraws(fitting, fit).empty()) return;
  Vector ratios;
  for (const Replicate& one : RunReplicates(ResampleOutcomes(fitting, fit), kSamples, fit.spec.seed,
                                            "Correcting the test", monitor, TestDrawn)) {
    if (one.failure == Failure::kNone) ratios.push_back(one.values[0]);
  }
  const double excess = Sum(ratios) / static_cast<double>(ratios.size());
  if (!(excess > 1)) return;
  const auto correct = [&](ChiSquareTest& test) {
    test.p_value = ChiSquarePValue(test.statistic / excess, test.df);
  };
  correct(tests.overall);
  for (auto& term : tests.terms) correct(term.second);
  warnings.Add("assumed",
               Cat("With so few observations the statistic runs high: ",
                   std::round(100 * excess) / 100, " times its degrees of freedom, in ",
                   ratios.size(), " samples drawn from the fit. The p-values allow for that."));
}

}  // namespace

ScoreTests TestParallel(const Table& table, const Spec& spec, const Monitor& monitor,
                        Warnings& warnings) {
  Fitting fitting(table, spec, monitor);
  fitting.Require("testParallel");
  const Solution solution = fitting.Solve();
  ScoreTests tests = fitting.model().TestParallel(solution, fitting.input());
  warnings = fitting.input().warnings;
  Diagnose(solution, fitting.model().Coefficients(solution.parameters), warnings);
  if (NeedsCorrection(tests, solution, fitting.input()))
    CorrectPValues(fitting, solution, monitor, tests, warnings);

  Strings untested;
  for (const auto& [term, test] : tests.terms) {
    if (std::isnan(test.statistic)) untested.push_back(Quote(term));
  }
  if (std::isnan(tests.overall.statistic)) untested.emplace_back("all terms together");
  if (!untested.empty()) {
    warnings.Add("aliased", Cat("There is no test for ", Join(untested, " or "),
                                ": the data do not determine a separate slope at every cut or ",
                                "time. Merge sparse levels, categories or periods."));
  }
  return tests;
}

}  // namespace ogive
