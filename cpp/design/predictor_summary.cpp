#include "design/predictor_summary.h"

#include <algorithm>

#include "design/evaluate.h"
#include "design/frame.h"
#include "design/variable.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

// Made if need be.
PredictorSummary& SummaryOf(const std::string& name, Frame& frame) {
  for (PredictorSummary& summary : frame.predictor_summaries()) {
    if (summary.name == name) return summary;
  }
  return frame.predictor_summaries().emplace_back();
}

void RecordNumber(const std::string& name, const Vector& values, const Vector& weights,
                  Frame& frame) {
  const Moments moments = MomentsOf(values, weights);
  SummaryOf(name, frame) = {
      .name = name, .mean = moments.mean, .least = moments.least, .most = moments.most};
}

// What a call takes as categories, to rename or combine them.
std::vector<Expression> FactorSources(const Expression& call) {
  if (call.is_call("strata")) return StrataColumns(call);
  if (!call.is_call("factor") && !call.is_call("ordered") && !call.is_call("addNA")) return {};
  return {*MatchArguments(call, {"x", "levels", "labels", "ordered"}, 1)[0]};
}

void SummariseLevels(const Expression& source, Frame& frame) {
  if (source.is_call("addNA")) return SummariseLevels(source.arguments[0], frame);
  if (!source.is_column()) return SummariseColumns(source, frame);
  const Factor factor = ToFactor(frame.Take(source));
  RecordFactor(source.text, factor, frame);
  if (std::find(factor.codes.begin(), factor.codes.end(), -1) == factor.codes.end()) return;
  SummaryOf(source.text, frame).may_be_missing = true;
}

}  // namespace

const PredictorSummary* FindSummary(const std::vector<PredictorSummary>& summaries,
                                    const std::string& name) {
  for (const PredictorSummary& summary : summaries) {
    if (summary.name == name) return &summary;
  }
  return nullptr;
}

void RecordFactor(const std::string& name, const Factor& factor, Frame& frame) {
  SummaryOf(name, frame) = {.name = name,
                            .is_factor = true,
                            .levels = factor.levels.Labels(),
                            .counts = CountLevels(factor, frame.weights())};
}

void SummarisePredictor(const Variable& variable, const Vector& inputs, Frame& frame) {
  const Expression& inner = WithoutFactorCalls(variable.input());
  if (const std::vector<Expression> sources = FactorSources(inner); !sources.empty()) {
    for (const Expression& source : sources) SummariseLevels(source, frame);
  } else if (!inner.is_column()) {
    SummariseColumns(inner, frame);
  } else if (variable.is_factor()) {
    // This replaces a numeric summary, because only these levels can be predicted.
    RecordFactor(inner.text, {variable.levels(), Codes(inputs.begin(), inputs.end())}, frame);
  } else if (FindSummary(frame.predictor_summaries(), inner.text) == nullptr) {
    RecordNumber(inner.text, inputs, frame.weights(), frame);
  }
}

void SummariseColumns(const Expression& expression, Frame& frame) {
  if (expression.is_call("addNA")) return SummariseLevels(expression, frame);
  for (const std::string& name : ColumnsIn(expression)) {
    if (FindSummary(frame.predictor_summaries(), name) != nullptr) continue;
    const Column column = frame.Take(Expression::ColumnNamed(name));
    const auto gaps = RowsWhere(column.size(), [&](size_t row) { return column.is_missing(row); });
    if (column.is_text || gaps.size() == column.size()) {
      RecordFactor(name, ToFactor(column), frame);
    } else {
      Vector values;
      Vector weights;
      const Vector& all_weights = frame.weights();
      for (size_t row = 0; row < column.size(); ++row) {
        if (column.is_missing(row)) continue;
        values.push_back(column.numbers[row]);
        weights.push_back(all_weights[row]);
      }
      RecordNumber(name, values, weights, frame);
    }
    // A term such as is.na(x) has a value without it.
    if (!gaps.empty()) SummaryOf(name, frame).may_be_missing = true;
  }
}

}  // namespace ogive
