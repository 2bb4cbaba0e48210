#include "api/operations.h"
#include "core/limits.h"
#include "design/groups.h"
#include "models/survival/product_limit.h"
#include "response/survival_response.h"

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
  Vector time;
  Vector event;
  Vector weights;
};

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
  RequireSurvival(formula.response, frame);
  for (const Expression& column : columns) frame.Require(column);
  const SurvivalResponse response = ReadSurvival(formula.response, frame, /*needs_events=*/false);
  if (!response.entry.empty())
    Fail(kBadFormula, "Late entry is not supported. Use Surv(time, status).");
  const Groups groups = ReadGroups(columns, frame);
  if (groups.size() > limits::kFactorLevels) {
    Fail(kTooLarge, QuotedList(groups.names), " would make ", groups.size(),
         " curves, and the limit is ", limits::kFactorLevels,
         ". Group a continuous column first, as in I(age > 60).");
  }

  std::vector<Sample> samples(groups.size());
  for (size_t row = 0; row < frame.rows(); ++row) {
    Sample& sample = samples[groups.codes[row]];
    sample.time.push_back(response.time[row]);
    sample.event.push_back(response.event[row]);
    sample.weights.push_back(frame.weights()[row]);
  }
  Value::List curves;
  for (size_t g = 0; g < groups.size(); ++g) {
    Value group = Value::Record({});
    for (size_t j = 0; j < groups.names.size(); ++j) {
      group.Set(groups.names[j], groups.levels[j].Label(groups.members[g][j]));
    }
    const auto& [time, event, weights] = samples[g];
    curves.push_back(ProductLimitCurve(RiskTable(time, event, weights), interval, level));
    curves.back().Set("label", groups.Label(g)).Set("group", std::move(group));
  }
  Value result = Value::Record({{"level", level}, {"warnings", warnings}});
  result.Set("curves", std::move(curves)).MakeJsonSafe();
  return result;
}

}  // namespace ogive
