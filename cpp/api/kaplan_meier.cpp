#include "api/operations.h"
#include "core/limits.h"
#include "design/groups.h"
#include "models/survival/risk_gaps.h"
#include "models/survival/turnbull.h"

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

// `where` names the group in warnings.
Value EstimateCurve(const Sample& sample, const CurveIntervals& intervals, const std::string& where,
                    Warnings& warnings) {
  const SurvivalResponse& response = sample.response;
  if (!response.upper.empty() || !response.entry.empty()) {
    const Codes strata(sample.weights.size());
    const Steps steps(response, sample.weights, strata, 1);
    WarnOfRiskGaps(
        response, steps, strata, [&](size_t /*stratum*/) { return where; }, warnings);
    if (!response.upper.empty()) {
      return TurnbullCurve(response, sample.weights, steps, intervals, warnings);
    }
  }
  return ProductLimitCurve({response.time, response.event, sample.weights, response.entry},
                           intervals);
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
  spec.RejectUnused("Kaplan-Meier curves");

  const std::vector<Expression> columns = GroupingColumns(formula.right);
  RequireCensoredTimes(formula.response, frame);
  for (const Expression& column : columns) frame.Require(column);
  const SurvivalResponse response =
      ReadCensoredTimes(formula.response, frame, /*needs_events=*/false);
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
    curves.push_back(EstimateCurve(samples[g], {interval, level}, where, warnings));
    curves.back().Set("label", groups.Label(g)).Set("group", std::move(group));
  }
  Value result = Value::Record({{"level", level}, {"warnings", warnings}});
  result.Set("curves", std::move(curves)).MakeJsonSafe();
  return result;
}

}  // namespace ogive
