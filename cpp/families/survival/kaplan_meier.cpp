#include "families/survival/kaplan_meier.h"

#include <algorithm>

#include "core/limits.h"
#include "design/groups.h"
#include "families/survival/curve_at.h"
#include "families/survival/risk_gaps.h"
#include "families/survival/turnbull.h"
#include "response/grouped_times.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

std::vector<Expression> GroupingColumns(Terms terms) {
  std::vector<Expression> columns = std::move(terms.variables);
  columns.insert(columns.end(), terms.strata.begin(), terms.strata.end());
  terms.strata.clear();
  RejectSpecialTerms(terms, "Kaplan-Meier curves");
  if (!terms.offsets.empty()) Fail(kBadFormula, "offset() does not apply to Kaplan-Meier curves.");
  return columns;
}

struct Sample {
  SurvivalResponse response;
  Vector weights;
};

std::vector<Sample> SplitRows(const SurvivalResponse& response, const Vector& weights,
                              const Groups& groups) {
  std::vector<Sample> samples(groups.size());
  for (size_t row = 0; row < weights.size(); ++row) {
    Sample& sample = samples[groups.codes[row]];
    sample.weights.push_back(weights[row]);
    for (const auto part : {&SurvivalResponse::entry, &SurvivalResponse::time,
                            &SurvivalResponse::event, &SurvivalResponse::upper}) {
      if (!(response.*part).empty()) (sample.response.*part).push_back((response.*part)[row]);
    }
  }
  return samples;
}

// Grouping the times can leave a censored row with no time at risk.
RiskTable TabulateRisk(const Sample& sample) {
  const SurvivalResponse& response = sample.response;
  const auto exposed = RowsWhere(
      response.entry.size(), [&](size_t row) { return response.entry[row] < response.time[row]; });
  const auto keep = [&](const Vector& values) {
    Vector kept;
    for (const size_t row : exposed) kept.push_back(values[row]);
    return exposed.empty() ? values : kept;
  };
  return {keep(response.time), keep(response.event), keep(sample.weights), keep(response.entry)};
}

// `where` names the group in warnings.
CurvePoints EstimateCurve(const Sample& sample, const std::string& where, Warnings& warnings) {
  const SurvivalResponse& response = sample.response;
  if (!response.upper.empty() || !response.entry.empty()) {
    const Codes strata(sample.weights.size());
    const Steps steps(response, sample.weights, strata, 1);
    WarnOfRiskGaps(
        response, steps, strata, [&](size_t /*stratum*/) { return where; }, warnings);
    if (!response.upper.empty()) {
      return TurnbullCurve(response, sample.weights, steps, warnings);
    }
  }
  return ProductLimitCurve(TabulateRisk(sample));
}

// A time that is a point of the curve but for rounding counts as that point.
CurvePoints ReadAt(const CurvePoints& points, const Sample& sample, const Vector& times) {
  Vector snapped = times;
  for (double& time : snapped) time = SnapTo(points.time, time);
  CurvePoints at = CurveAt(points, sample.response, sample.weights, snapped);
  at.time = times;
  return at;
}

}  // namespace

std::vector<GroupCurve> KaplanMeier(const Table& table, const CurveSpec& spec, Warnings& warnings) {
  const Formula formula = ParseFormula(spec.formula, Frame::DotColumns(table, spec.frame));
  Frame frame(table, spec.frame, warnings);

  const std::vector<Expression> columns = GroupingColumns(formula.right);
  RequireCensoredTimes(formula.response, frame);
  for (const Expression& column : columns) frame.Require(column);
  SurvivalResponse response = ReadCensoredTimes(formula.response, frame, /*needs_events=*/false);
  GroupTimes(spec.breaks, frame, response);
  const Groups groups = ReadGroups(columns, frame);
  if (groups.size() > limits::kFactorLevels) {
    Fail(kTooLarge, QuotedList(groups.names), " would make ", groups.size(),
         " curves, and the limit is ", limits::kFactorLevels,
         ". Group a continuous column first, as in I(age > 60).");
  }

  const std::vector<Sample> samples = SplitRows(response, frame.weights(), groups);
  std::vector<GroupCurve> curves;
  for (size_t g = 0; g < groups.size(); ++g) {
    const std::string where = columns.empty() ? "" : Cat(" in group ", Quote(groups.Label(g)));
    GroupCurve curve{
        groups.Label(g), {}, Sum(samples[g].weights), EstimateCurve(samples[g], where, warnings)};
    for (size_t j = 0; j < groups.names.size(); ++j)
      curve.group.emplace_back(groups.names[j], groups.levels[j].Label(groups.members[g][j]));
    if (spec.times) curve.at = ReadAt(curve.points, samples[g], *spec.times);
    curves.push_back(std::move(curve));
  }
  return curves;
}

}  // namespace ogive
