#include "analysis/test_parallel.h"

#include <cmath>

#include "analysis/fitting.h"
#include "inference/diagnosis.h"

namespace ogive {

ScoreTests TestParallel(const Table& table, const Spec& spec, const Monitor& monitor,
                        Warnings& warnings) {
  Fitting fitting(table, spec, monitor);
  fitting.Require("testParallel");
  const Solution solution = fitting.Solve();
  ScoreTests tests = fitting.model().TestParallel(solution, fitting.input());
  warnings = fitting.input().warnings;
  Diagnose(solution, fitting.model().Coefficients(solution.parameters), warnings);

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
