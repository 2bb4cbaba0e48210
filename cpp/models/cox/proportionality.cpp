#include "models/cox/proportionality.h"

#include <algorithm>
#include <cmath>

#include "inference/score_test.h"
#include "models/cox/hazard_path.h"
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
    terms.back().parameters.push_back(j);
  }
  return terms;
}

// The score for c, with b estimated, is U_c - R U_b, where R = I_cb I_bb⁻¹.
class EfficientScore {
 public:
  EfficientScore(const PartialLikelihood& likelihood, const Vector& slopes, Vector time_scores)
      : likelihood_(likelihood),
        slopes_(slopes),
        time_scores_(std::move(time_scores)),
        mixed_(Scaled(time_scores_)),
        regression_(slopes.size(), slopes.size()) {
    const Derivatives plain = Scaled({});
    const auto factor = Cholesky::Of(plain.information.corner);
    Matrix& mixed = mixed_.information.corner;
    for (size_t i = 0; i < width(); ++i) {
      for (size_t j = 0; j < i; ++j) mixed(j, i) = mixed(i, j);
    }
    for (size_t i = 0; i < width(); ++i) {
      const Vector column(mixed.row(i), mixed.row(i) + width());
      const Vector solved = factor ? factor->Solve(column) : Vector(width(), kNaN);
      std::copy(solved.begin(), solved.end(), regression_.row(i));
      mixed_.gradient[i] -= Dot(solved, plain.gradient);
    }
  }

  Derivatives WithModelVariance() const {
    Vector squares = time_scores_;
    for (double& square : squares) square *= square;
    Derivatives result = Scaled(squares);
    result.gradient = mixed_.gradient;
    Matrix& variance = result.information.corner;
    for (size_t i = 0; i < width(); ++i) {
      const double whole = variance(i, i);
      for (size_t j = 0; j <= i; ++j) {
        variance(i, j) -= Dot(regression_.row(i), mixed_.information.corner.row(j), width());
      }
      // A column that varies at only one event time leaves nothing but rounding error.
      if (variance(i, i) < 1e-9 * whole) variance(i, i) = 0;
    }
    return result;
  }

  Derivatives WithSandwichVariance(const Vector& weights, const Units& units) const {
    const HazardPath plain(likelihood_, slopes_, true);
    const HazardPath timed(likelihood_, slopes_, true, time_scores_);
    SparseVector of_slopes;
    const auto row_score = [&](size_t row, SparseVector& out) {
      of_slopes.clear();
      plain.AppendScore(row, 0, of_slopes);
      timed.AppendScore(row, 0, out);
      for (SparseEntry& entry : out) {
        for (const auto& [j, value] : of_slopes) entry.value -= regression_(entry.index, j) * value;
      }
    };
    Derivatives result(likelihood_.Shape());
    result.gradient = mixed_.gradient;
    ScoresByUnit(row_score, width(), weights, units)([&](double count, const SparseVector& score) {
      result.information.AddOuter(count * units.correction, score);
    });
    return result;
  }

 private:
  size_t width() const { return slopes_.size(); }

  Derivatives Scaled(const Vector& scale) const {
    Derivatives derivatives(likelihood_.Shape());
    likelihood_.EvaluateScaled(slopes_, scale, &derivatives);
    return derivatives;
  }

  const PartialLikelihood& likelihood_;
  const Vector& slopes_;
  Vector time_scores_;
  // The efficient score, and I_cb.
  Derivatives mixed_;
  Matrix regression_;
};

}  // namespace

Value TestProportionalHazards(const PartialLikelihood& likelihood, const Vector& slopes,
                              const Encoding& encoding, const SurvivalResponse& response,
                              const Vector& weights, const std::optional<Units>& units) {
  if (slopes.empty()) {
    Fail(kBadFormula, "The formula has no predictor, so there are no hazard ratios to test.");
  }
  const EfficientScore score(likelihood, slopes, TimeScores(likelihood.sets(), response, weights));
  if (!units) return RaoScoreTests(score.WithModelVariance(), ListTerms(encoding));
  if (units->count <= static_cast<double>(slopes.size())) {
    Fail(kNoVariation, "Testing ", slopes.size(), " slopes needs more clusters than that, and ",
         "there are ", units->count, ".");
  }
  return RaoScoreTests(score.WithSandwichVariance(weights, *units), ListTerms(encoding))
      .Set("method", "generalised score");
}

}  // namespace ogive
