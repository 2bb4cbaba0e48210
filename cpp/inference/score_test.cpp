#include "inference/score_test.h"

#include <cmath>

#include "numeric/distributions.h"

namespace ogive {
namespace {

// A held parameter gets no score and an identity row, which takes it out of every solve and leaves
// the structure of the matrix as it is.
void Hold(const std::vector<bool>& held, Derivatives& derivatives) {
  BorderedMatrix& information = derivatives.information;
  const size_t banded = information.band.size();
  for (size_t i = 0; i < held.size(); ++i) {
    for (size_t j = i < banded ? information.band.first(i) : 0; j <= i; ++j) {
      if (held[i] || held[j]) information(i, j) = i == j ? 1 : 0;
    }
    if (!held[i]) continue;
    derivatives.gradient[i] = 0;
    for (size_t k = 0; k < information.hidden; ++k) information(held.size() + k, i) = 0;
  }
}

double Statistic(Derivatives derivatives) {
  const auto factor = BorderedFactor::Of(std::move(derivatives.information));
  return factor ? Dot(factor->Solve(derivatives.gradient), derivatives.gradient) : kNaN;
}

}  // namespace

ChiSquareTest ChiSquareTest::Of(double statistic, size_t df, double error_df) {
  const auto tested = static_cast<double>(df);
  if (std::isinf(error_df)) return {statistic, tested, ChiSquarePValue(statistic, tested)};
  const double left = error_df - tested + 1;
  if (left <= 0) return {kNaN, tested};
  return {statistic, tested, FPValue(statistic * left / (error_df * tested), tested, left), left};
}

void HoldTerms(const std::vector<TestedTerm>& terms, Derivatives& derivatives) {
  std::vector<bool> held(derivatives.gradient.size());
  for (const TestedTerm& term : terms) {
    for (const size_t j : term.parameters) held[j] = true;
  }
  Hold(held, derivatives);
}

ScoreTests RaoScoreTests(const Derivatives& at_restricted, const std::vector<TestedTerm>& terms) {
  std::vector<bool> tested(at_restricted.gradient.size());
  size_t df = 0;
  for (const TestedTerm& term : terms) {
    for (const size_t j : term.parameters) tested[j] = true;
    df += term.parameters.size();
  }
  ScoreTests tests{ChiSquareTest::Of(Statistic(at_restricted), df), "score"};
  for (const TestedTerm& term : terms) {
    std::vector<bool> held = tested;
    for (const size_t j : term.parameters) held[j] = false;
    Derivatives alone = at_restricted;
    Hold(held, alone);
    tests.terms.emplace_back(
        term.name, ChiSquareTest::Of(Statistic(std::move(alone)), term.parameters.size()));
  }
  return tests;
}

ScoreTests RaoScoreTests(const Likelihood& larger, const Vector& restricted,
                         const std::vector<TestedTerm>& terms) {
  Derivatives derivatives(larger.Shape());
  if (larger.Evaluate(restricted, &derivatives) == -kInfinity) derivatives.Clear();
  return RaoScoreTests(derivatives, terms);
}

}  // namespace ogive
