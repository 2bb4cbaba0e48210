#include "design/predictor_summary.h"

#include "numeric/moments.h"

namespace ogive {
namespace {

void RecordNumber(const std::string& name, const Vector& values, Frame& frame) {
  const Moments moments = MomentsOf(values, frame.weights());
  frame.predictor_summaries().Set(name, Value::Record({{"name", name},
                                                       {"type", "number"},
                                                       {"mean", moments.mean},
                                                       {"min", moments.least},
                                                       {"max", moments.most}}));
}

}  // namespace

void RecordFactor(const std::string& name, const Factor& factor, Frame& frame) {
  frame.predictor_summaries().Set(
      name, Value::Record({{"name", name},
                           {"type", "factor"},
                           {"levels", factor.levels.Labels()},
                           {"counts", CountLevels(factor, frame.weights())}}));
}

void SummarisePredictor(const Variable& variable, const Vector& inputs, Frame& frame) {
  const Expression& whole = variable.input();
  const Expression& inner = whole.is_call("factor") ? whole.arguments[0] : whole;
  if (!inner.is_column()) {
    SummariseColumns(inner, frame);
  } else if (variable.is_factor()) {
    // This replaces a numeric summary, because only these levels can be predicted.
    RecordFactor(inner.text, {variable.levels(), Codes(inputs.begin(), inputs.end())}, frame);
  } else if (frame.predictor_summaries()[inner.text].is_null()) {
    RecordNumber(inner.text, inputs, frame);
  }
}

void SummariseColumns(const Expression& expression, Frame& frame) {
  for (const std::string& name : ColumnsIn(expression)) {
    if (!frame.predictor_summaries()[name].is_null()) continue;
    const Column column = frame.Take(Expression::ColumnNamed(name));
    if (column.is_text) {
      RecordFactor(name, ToFactor(column), frame);
    } else {
      RecordNumber(name, column.numbers, frame);
    }
  }
}

}  // namespace ogive
