#include "analysis/imputation/source_columns.h"

#include <algorithm>

#include "formula/parser.h"
#include "formula/surv_call.h"
#include "numeric/moments.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// A number with no more values than this keeps to them.
constexpr size_t kFewValues = 5;
// How much more likely the values must be as log-normal ones, on the log scale.
constexpr double kClearlySkewed = 5;

void AddColumns(const Expression& expression, Strings& names) {
  for (const std::string& name : ColumnsIn(expression)) {
    if (!Contains(names, name)) names.push_back(name);
  }
}

// A column in is.na() or addNA() has a meaning where it is missing, which goes to `kept`.
void ReadCalls(const Expression& expression, SourceNames& names, Strings& kept) {
  if (expression.kind != Expression::Kind::kCall) return;
  const bool takes_any_number =
      Contains({"(", "I", "+", "-", "*", "scale", "poly", "bs", "ns", "s", "rcs", "abs"},
               expression.text) ||
      (expression.is_call("/") && ColumnsIn(expression.arguments.back()).empty()) ||
      (expression.is_call("^") && Contains({"2", "3"}, Deparse(expression.arguments.back())));
  if (expression.is_call("is.na") || expression.is_call("addNA")) {
    AddColumns(expression, kept);
  } else if (expression.text.starts_with("log") && expression.text != "log1p" &&
             !expression.arguments.empty() && expression.arguments[0].is_column()) {
    AddColumns(expression, names.logged);
  } else if (!takes_any_number) {
    AddColumns(expression, names.confined);
  }
  for (const Expression& argument : expression.arguments) ReadCalls(argument, names, kept);
}

bool IsSkewed(Vector seen) {
  const Vector ones(seen.size(), 1);
  const double plain = VarianceOf(seen, ones);
  for (double& value : seen) value = std::log(value);
  return Sum(ones) / 2 * std::log(plain / VarianceOf(seen, ones)) - Sum(seen) > kClearlySkewed;
}

}  // namespace

SourceNames SourceNames::Find(const Formula& formula, const Spec& spec) {
  std::vector<Terms> sides{formula.right};
  Spec copy = spec;
  for (const OptionalText* text : copy.OneSidedFormulas()) {
    if (*text) sides.push_back(ParseOneSided(**text, "formula"));
  }
  // These say which rows are used and what their outcomes are.
  Strings fixed = ColumnsIn(formula.response);
  for (const Expression& bar : formula.right.random) {
    sides.push_back(ExpandTerms(bar.arguments[0], {}));
    AddColumns(bar.arguments[1], fixed);
  }
  for (const OptionalText& name : {spec.frame.weights, spec.cluster, spec.time}) {
    if (name) fixed.push_back(*name);
  }
  if (const auto& survey = spec.frame.survey) {
    for (const OptionalText& name : {survey->weights, survey->strata, survey->cluster, survey->fpc})
      fixed.push_back(name.value_or(""));
  }
  for (const OptionalText& test : {spec.frame.subset, spec.competing}) {
    if (test) AddColumns(Parse(*test), fixed);
  }

  SourceNames names;
  Strings covariates;
  for (const Terms& side : sides) {
    for (const Expression& variable : side.variables) {
      AddColumns(variable, covariates);
      ReadCalls(variable, names, fixed);
    }
    for (const Expression& offset : side.offsets) AddColumns(offset, names.required);
    for (const Expression& stratum : side.strata) AddColumns(stratum, names.required);
  }
  for (const std::string& name : covariates) {
    if (Contains(names.required, name)) continue;
    (Contains(fixed, name) ? names.required : names.open).push_back(name);
  }
  // The covariates' law is that among those who enter.
  if (formula.response.is_call("Surv") || formula.response.is_call("Interval")) {
    if (const Expression* entry = SurvCall::Read(formula.response).entry)
      AddColumns(*entry, names.required);
  }
  return names;
}

SourceColumn SourceColumn::Read(Column given, bool is_factor, const SourceNames& names) {
  const Factor factor = ToExactFactor(given);
  SourceColumn source{.given = std::move(given)};
  const std::string& name = source.given.name;
  if (is_factor || source.given.is_text || factor.levels.size() <= kFewValues) {
    source.examples.resize(factor.levels.size());
    for (size_t row = 0; row < factor.codes.size(); ++row) {
      const int32_t code = factor.codes[row];
      source.values.push_back(code < 0 ? kNaN : code);
      if (code >= 0) source.examples[code] = row;
    }
    return source;
  }
  Vector seen = source.values = source.given.numbers;
  std::erase_if(seen, [](double value) { return std::isnan(value); });
  const Vector& distinct = factor.levels.values();
  const bool wants_log = Contains(names.logged, name);
  source.is_logged = distinct.front() > 0 && (wants_log || IsSkewed(seen));
  if (Contains(names.confined, name) || (wants_log && !source.is_logged))
    source.admitted = distinct;
  if (!source.is_logged) return source;
  for (double& value : source.values) value = std::log(value);
  return source;
}

std::string SourceColumn::ModelName() const {
  if (has_levels()) return examples.size() > 2 ? "multinomial" : "logistic";
  return is_logged ? "log-normal" : "normal";
}

double SourceColumn::Admit(double value) const {
  if (admitted.empty()) return value;
  const double number = is_logged ? std::exp(value) : value;
  const auto above = std::lower_bound(admitted.begin() + 1, admitted.end() - 1, number);
  const double nearest = number - above[-1] < *above - number ? above[-1] : *above;
  return is_logged ? std::log(nearest) : nearest;
}

Column SourceColumn::Write(const Vector& chosen) const {
  Column column = given;
  column.codes.clear();
  column.numbers.clear();
  for (const double value : chosen) {
    if (!has_levels()) {
      const double number = is_logged ? std::exp(value) : value;
      column.numbers.push_back(admitted.empty() ? number : SnapTo(admitted, number));
    } else if (given.is_text) {
      column.codes.push_back(given.codes[examples[static_cast<size_t>(value)]]);
    } else {
      column.numbers.push_back(given.numbers[examples[static_cast<size_t>(value)]]);
    }
  }
  return column;
}

}  // namespace ogive
