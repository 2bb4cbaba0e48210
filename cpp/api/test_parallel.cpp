#include <cmath>

#include "api/fitting.h"
#include "api/operations.h"
#include "inference/diagnosis.h"

namespace ogive {
namespace {

// The terms that have no statistic, or "all terms together".
Strings Untested(const Value& tests) {
  Strings names;
  for (const Value& test : tests["terms"].items()) {
    if (std::isnan(test["statistic"].AsNumber())) names.push_back(Quote(test["term"].AsText()));
  }
  if (std::isnan(tests["statistic"].AsNumber())) names.emplace_back("all terms together");
  return names;
}

}  // namespace

Value TestParallel(const Table& table, const Value& spec, const Monitor& monitor) {
  Fitting fitting(table, spec, monitor);
  const Solution solution = fitting.Solve();
  Value tests = fitting.model().TestParallel(solution, fitting.input());

  Warnings& warnings = fitting.input().warnings;
  Diagnose(solution, fitting.model().Coefficients(solution.parameters), warnings);
  if (const Strings untested = Untested(tests); !untested.empty()) {
    warnings.Add("aliased", Cat("There is no test for ", Join(untested, " or "),
                                ": the data do not determine a separate slope at every cut or ",
                                "time. Merge sparse levels, categories or periods."));
  }
  tests.Set("warnings", warnings).MakeJsonSafe();
  return tests;
}

}  // namespace ogive
