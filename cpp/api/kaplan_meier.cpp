#include <algorithm>

#include "api/operations.h"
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

Value ReportPoints(const CurvePoints& points, const CurveBand& band) {
  return Value::Record({{"time", points.time},
                        {"atRisk", points.at_risk},
                        {"estimate", band.estimate},
                        {"stdError", band.std_error},
                        {"low", band.low},
                        {"high", band.high}});
}

// As `SurvivalCurve` holds it.
Value ReportCurve(const CurvePoints& points, const Sample& sample, const CurveIntervals& intervals,
                  const std::optional<Vector>& times) {
  const CurveBand band(points, intervals);
  Value curve = ReportPoints(points, band);
  curve.Set("nobs", Sum(sample.weights))
      .Set("events", points.events)
      .Set("censored", points.censored);
  curve.Set("median", Value::Record({{"estimate", CurveMedian(points.time, band.estimate)},
                                     {"low", CurveMedian(points.time, band.low)},
                                     {"high", CurveMedian(points.time, band.high)}}));
  if (!points.from.empty()) curve.Set("from", points.from);
  if (times) {
    Vector snapped = *times;
    for (double& time : snapped) time = SnapTo(points.time, time);
    CurvePoints at = CurveAt(points, sample.response, sample.weights, snapped);
    at.time = *times;
    curve.Set("at", ReportPoints(at, {at, intervals}));
  }
  return curve;
}

std::optional<Vector> ReadTimes(Options& spec) {
  std::optional<Vector> times = spec.Numbers("times");
  if (times && std::any_of(times->begin(), times->end(), [](double time) { return time < 0; })) {
    spec.Refuse("times", "zero or more");
  }
  return times;
}

}  // namespace

Value KaplanMeier(const Table& table, const Value& given_spec) {
  Options spec(given_spec);
  Warnings warnings;
  const Formula formula =
      ParseFormula(spec.RequiredText("formula", "\"Surv(time, status) ~ group\""),
                   Frame::DotColumns(table, spec));
  Frame frame(table, spec, warnings);
  const std::string interval = spec.Choice("interval", {"log", "log-log", "plain"});
  const double level = spec.ConfidenceLevel();
  const std::optional<Vector> times = ReadTimes(spec);
  spec.Take("breaks");
  spec.RejectUnused("Kaplan-Meier curves");

  const std::vector<Expression> columns = GroupingColumns(formula.right);
  RequireCensoredTimes(formula.response, frame);
  for (const Expression& column : columns) frame.Require(column);
  SurvivalResponse response = ReadCensoredTimes(formula.response, frame, /*needs_events=*/false);
  GroupTimes(spec, frame, response);
  const Groups groups = ReadGroups(columns, frame);
  if (groups.size() > limits::kFactorLevels) {
    Fail(kTooLarge, QuotedList(groups.names), " would make ", groups.size(),
         " curves, and the limit is ", limits::kFactorLevels,
         ". Group a continuous column first, as in I(age > 60).");
  }

  const std::vector<Sample> samples = SplitRows(response, frame.weights(), groups);
  Value::List curves;
  for (size_t g = 0; g < groups.size(); ++g) {
    Value group = Value::Record({});
    for (size_t j = 0; j < groups.names.size(); ++j) {
      group.Set(groups.names[j], groups.levels[j].Label(groups.members[g][j]));
    }
    const std::string where = columns.empty() ? "" : Cat(" in group ", Quote(groups.Label(g)));
    const CurvePoints points = EstimateCurve(samples[g], where, warnings);
    curves.push_back(ReportCurve(points, samples[g], {interval, level}, times));
    curves.back().Set("label", groups.Label(g)).Set("group", std::move(group));
  }
  Value result = Value::Record({{"level", level}, {"warnings", warnings}});
  result.Set("curves", std::move(curves)).MakeJsonSafe();
  return result;
}

}  // namespace ogive
