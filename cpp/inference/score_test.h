// Score tests need only the smaller model's fit: they ask how steeply the larger model's
// log-likelihood rises from there.
#pragma once

#include <optional>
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
  // With a finite `error_df`, the p-value is that of Hotelling's T², as is usual for a survey.
  static ChiSquareTest Of(double statistic, size_t df, double error_df = kInfinity);

  // NaN if it could not be computed.
  double statistic = kNaN;
  double df = 0;
  double p_value = kNaN;
  // Of the F distribution that gave the p-value, if one did.
  std::optional<double> denominator_df;
};

struct ScoreTests {
  ChiSquareTest overall;
  std::string method;
  std::vector<std::pair<std::string, ChiSquareTest>> terms;
};

// Takes the terms' parameters out of every solve, so that no step moves them.
void HoldTerms(const std::vector<TestedTerm>& terms, Derivatives& derivatives);

// Rao's U' I⁻¹ U. A statistic is NaN where the information of its alternative is not positive
// definite.
ScoreTests RaoScoreTests(const Derivatives& at_restricted, const std::vector<TestedTerm>& terms);
// With the observed information of `larger` at the smaller model's estimates.
ScoreTests RaoScoreTests(const Likelihood& larger, const Vector& restricted,
                         const std::vector<TestedTerm>& terms);

}  // namespace ogive
