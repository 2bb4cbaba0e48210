#include "api/evaluate_json.h"

#include "design/evaluate.h"
#include "design/functions/evaluator.h"
#include "formula/parser.h"

namespace ogive {
namespace {

// A date moved by some days, or chosen among dates, is a date. A difference of two is not.
bool IsDate(const Expression& node, const Strings& dates) {
  if (node.is_column()) return Contains(dates, node.text);
  if (node.is_call("as.Date")) return true;
  const auto places = RowsWhere(node.arguments.size(),
                                [&](size_t place) { return IsDate(node.arguments[place], dates); });
  if (node.is_call("+")) return places.size() == 1;
  if (node.is_call("-")) return node.arguments.size() == 2 && places == std::vector<size_t>{0};
  return !places.empty() && Contains({"(", "I", "ifelse", "pmin", "pmax", "min", "max", "mean",
                                      "median", "floor", "ceiling", "round"},
                                     node.text);
}

Vector Truths(Column column, const Table& table) {
  Vector values;
  for (const std::string& label : column.labels) values.push_back(LabelValue(label).value_or(-1));
  for (const int32_t code : column.codes) column.numbers.push_back(code < 0 ? kNaN : values[code]);
  for (size_t row = 0; row < column.numbers.size(); ++row) {
    const double x = column.numbers[row];
    if (x == 0 || x == 1 || std::isnan(x)) continue;
    Fail(kBadValue, Quote(column.name), " must be true or false, but is ", column.Show(row), " in ",
         table.NameRows({row}), ". Write a comparison, with a sign such as == or >.");
  }
  return std::move(column.numbers);
}

}  // namespace

Value EvaluateJson(const Table& table, const Value& request) {
  const Expression written = Parse(request["expression"].AsText());
  Expression learnt = written;
  Warnings warnings;
  Column column = EvaluateAndLearn(learnt, table, warnings);
  Value result = Value::Record({{"columns", ColumnsIn(written)}, {"notes", warnings}});
  if (request["isTest"].AsFlag()) {
    result.Set("values", Truths(std::move(column), table));
  } else if (written.is_column()) {
    result.Set("copyOf", written.text);
  } else if (column.is_text || column.is_factor) {
    const Column text = AsText(std::move(column));
    result.Set("labels", text.labels).Set("ordered", text.ordered);
    result.Set("values", Vector(text.codes.begin(), text.codes.end()));
  } else {
    result.Set("date", IsDate(written, request["dates"].AsTexts()));
    result.Set("values", std::move(column.numbers));
  }
  return result;
}

}  // namespace ogive
