// Score tests need only the smaller model's fit: they ask how steeply the larger model's
// log-likelihood rises from there.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "likelihood/likelihood.h"

namespace ogive {

// Parameters of the larger model that the smaller one holds fixed.
struct TestedTerm {
  std::string name;
  std::vector<size_t> parameters;
};

struct ChiSquareTest {
  static ChiSquareTest Of(double statistic, size_t df);

  // NaN if it could not be computed.
  double statistic = kNaN;
  double df = 0;
  double p_value = kNaN;
};

struct ScoreTests {
  ChiSquareTest overall;
  std::string method;
  std::vector<std::pair<std::string, ChiSquareTest>> terms;
};

// Rao's U' I⁻¹ U. A statistic is NaN where the information of its alternative is not positive
// definite.
ScoreTests RaoScoreTests(const Derivatives& at_restricted, const std::vector<TestedTerm>& terms);
// With the observed information of `larger` at the smaller model's estimates.
ScoreTests RaoScoreTests(const Likelihood& larger, const Vector& restricted,
                         const std::vector<TestedTerm>& terms);

}  // namespace ogive
