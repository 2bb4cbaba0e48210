#include "families/cox/proportionality.h"

#include <algorithm>
#include <cmath>

#include "families/cox/hazard_path.h"
#include "inference/efficient_score.h"
#include "response/risk_table.h"

namespace ogive {
namespace {

// g at each risk set, less its mean over the events.
Vector TimeScores(const RiskSets& sets, const SurvivalResponse& response, const Vector& weights) {
  const RiskTable risk(response.time, response.event, weights, response.entry);
  const Vector log_survival = risk.LogSurvival();
  Vector scores(sets.size());
  for (size_t set = 0; set < scores.size(); ++set) {
    const int32_t place = risk.codes[sets.order[sets.first_row[set]]];
    scores[set] = place == 0 ? 0 : -std::expm1(log_survival[place - 1]);
  }
  const double mean = Dot(scores, sets.events) / Sum(sets.events);
  for (double& score : scores) score -= mean;
  return scores;
}

std::vector<TestedTerm> ListTerms(const Encoding& encoding) {
  std::vector<TestedTerm> terms;
  for (size_t j = 0; j < encoding.size(); ++j) {
    const std::string name = encoding.TermName(j);
    if (terms.empty() || terms.back().name != name) terms.push_back({name});
    terms.back().parameters.push_back(encoding.size() + j);
  }
  return terms;
}

// The derivatives in b and then c, at c = 0. Each risk set adds to them what it adds to those in b,
// times g for each c.
Derivatives WithTrends(const PartialLikelihood& likelihood, const Vector& slopes,
                       const Vector& time_scores) {
  const size_t width = slopes.size();
  Derivatives whole({EnvelopeMatrix(), 2 * width});
  Derivatives part(likelihood.Shape());
  Vector scale(time_scores.size(), 1);
  for (size_t power = 0; power <= 2; ++power) {
    likelihood.EvaluateScaled(slopes, scale, &part);
    const size_t top = power == 0 ? 0 : width;
    const size_t left = power == 2 ? width : 0;
    for (size_t i = 0; i < width; ++i) {
      if (power < 2) whole.gradient[top + i] = part.gradient[i];
      for (size_t j = 0; j < (power == 1 ? width : i + 1); ++j) {
        whole.information(top + i, left + j) = part.information(std::max(i, j), std::min(i, j));
      }
    }
    for (size_t set = 0; set < scale.size(); ++set) scale[set] *= time_scores[set];
  }
  return whole;
}

}  // namespace

ScoreTests TestProportionalHazards(const PartialLikelihood& likelihood, const Vector& slopes,
                                   const Encoding& encoding, const SurvivalResponse& response,
                                   ModelInput& input) {
  if (slopes.empty()) {
    Fail(kBadFormula, "The formula has no predictor, so there are no hazard ratios to test.");
  }
  const Vector& weights = input.frame.weights();
  const Vector time_scores = TimeScores(likelihood.sets(), response, weights);
  EfficientScore score(WithTrends(likelihood, slopes, time_scores), slopes.size());
  if (input.units) {
    const HazardPath plain(likelihood, slopes, true);
    const HazardPath timed(likelihood, slopes, true, time_scores);
    const auto row_score = [&](size_t row, SparseVector& out) {
      plain.AppendScore(row, 0, out);
      timed.AppendScore(row, slopes.size(), out);
    };
    score.UseVarianceOf({2 * slopes.size(), row_score}, *input.units);
  }
  return score.Test(ListTerms(encoding), input.warnings);
}

}  // namespace ogive
