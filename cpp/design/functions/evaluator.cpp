#include "design/functions/evaluator.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <utility>

#include "core/limits.h"
#include "core/value.h"
#include "table/factor.h"
#include "table/labelled.h"

namespace ogive {
namespace {

// Arithmetic recurses once for each operator, and the browser's stack is small.
constexpr size_t kDeepest = 500;

class OneRow final : public Table {
 public:
  size_t rows() const override { return 1; }
  const Strings& names() const override { return names_; }

 private:
  Column Load(const std::string& /*name*/) const override { return {}; }

  Strings names_;
};

auto AllFunctions() {
  return std::array{ArithmeticFunctions(), LogicalFunctions(), FactorFunctions(),
                    SummaryFunctions()};
}

[[noreturn]] void RefuseFunction(const Expression& call) {
  if (call.is_call("&&") || call.is_call("||")) {
    Fail(kBadFormula, "In ", Deparse(call), ", write ", call.text.substr(1), " once.");
  }
  Strings known;
  for (const auto functions : AllFunctions()) {
    for (const Function& function : functions) {
      if (std::isalpha(function.name[0]) != 0) known.emplace_back(function.name);
    }
  }
  Fail(kBadFormula, Quote(call.text), " cannot be used as it is in ", Deparse(call), ".",
       Suggestion(call.text, known), " A value can be built from arithmetic, comparisons and ",
       Join(known, ", "), ".");
}

[[noreturn]] void RefuseAsConstant(const Expression& node) {
  Fail(kBadFormula, "A plain number is needed in place of ", Deparse(node), ".");
}

Vector Sequence(Call& call) {
  const double from = call.Constant(0);
  const double to = call.Constant(1);
  const double by = call.Has(2) ? call.Constant(2) : std::copysign(1.0, to - from);
  const double steps = std::floor((to - from) / by + 1e-10);
  if (!(steps >= 0 && steps <= limits::kFactorLevels)) {
    call.Refuse(Cat("the end must be reached within ", limits::kFactorLevels, " steps."));
  }
  Vector numbers(static_cast<size_t>(steps) + 1);
  for (size_t k = 0; k < numbers.size(); ++k) numbers[k] = from + static_cast<double>(k) * by;
  return numbers;
}

void Replace(Expression& node, Expression value) {
  value.keyword = node.keyword;
  node = std::move(value);
}

}  // namespace

Strings Function::Parameters() const {
  Strings names(1);
  for (const char letter : parameters) {
    if (letter == ' ') {
      names.emplace_back();
    } else {
      names.back() += letter;
    }
  }
  return names;
}

const Function* FindFunction(const Expression& expression) {
  for (const auto functions : AllFunctions()) {
    for (const Function& function : functions) {
      if (expression.is_call(function.name)) return &function;
    }
  }
  return nullptr;
}

Column Evaluator::Run(Expression& node) {
  if (node.is_column()) return ReadColumn(node);
  std::string name = Label(node);
  if (node.kind == Expression::Kind::kText) {
    return {std::move(name), true, {}, Codes(table_.rows()), {node.text}};
  }
  if (node.kind == Expression::Kind::kNumber) {
    return Column::OfNumbers(std::move(name), Vector(table_.rows(), node.number));
  }
  const Function* function = FindFunction(node);
  if (function == nullptr) RefuseFunction(node);
  if (++depth_ > kDeepest) Fail(kTooLarge, "A term has more than ", kDeepest, " operations.");
  Call call(*this, node, function->Parameters(), function->required);
  Column column = function->apply(call);
  --depth_;
  column.name = std::move(name);
  return column;
}

// New rows may give a label or a code, so the file's pairs of them are learnt.
Column Evaluator::ReadColumn(Expression& node) {
  Column column = table_.Read(node.text);
  if (learns_ && column.is_labelled() && column.labels.size() <= limits::kFactorLevels) {
    Replace(node, Expression::Call("labelled", {node, Expression::List(column.labels),
                                                Expression::List(column.file_codes)}));
  }
  return column;
}

Vector Evaluator::ConstantsWithoutData(Expression expression) {
  if (!ColumnsIn(expression).empty()) RefuseAsConstant(expression);
  const OneRow table;
  Warnings unheard;
  return Evaluator(table, unheard, /*learns=*/true).Constants(expression);
}

Vector Evaluator::Constants(Expression& node) {
  if (node.kind == Expression::Kind::kNumber) return {node.number};
  if (node.kind != Expression::Kind::kCall) RefuseAsConstant(node);
  if (node.is_call("(")) return Constants(node.arguments[0]);
  if (node.is_call("c")) {
    Vector numbers;
    for (Expression& item : node.arguments) {
      for (const double number : Constants(item)) numbers.push_back(number);
    }
    return numbers;
  }
  if (node.is_call(":") || node.is_call("seq")) {
    Call call(*this, node, {"from", "to", "by"}, 2);
    return Sequence(call);
  }
  if (node.is_call("quantile")) {
    Call call(*this, node, {"x", "probs", "na.rm"}, 1);
    return Quantiles(call);
  }
  // Summaries such as mean(x) turn into numbers as they are learnt.
  if (!ColumnsIn(node).empty()) {
    const Expression written = node;
    Run(node);
    if (!ColumnsIn(node).empty()) RefuseAsConstant(written);
  }
  const OneRow table;
  return ToNumbers(Evaluator(table, warnings_, learns_).Run(node), table, "a constant");
}

Call::Call(Evaluator& evaluator, Expression& node, Strings parameters, size_t required)
    : evaluator_(evaluator),
      node_(node),
      spelling_(Deparse(node)),
      parameters_(std::move(parameters)) {
  if (parameters_[0] == "...") return;
  for (const Expression* given : MatchArguments(node, parameters_, required)) {
    places_.push_back(given != nullptr ? static_cast<int32_t>(given - node.arguments.data()) : -1);
  }
}

Column Call::ValuesWhere(size_t k, const Vector& test, double wanted) {
  std::vector<bool> unused = evaluator_.unused_;
  unused.resize(test.size());
  for (size_t row = 0; row < test.size(); ++row) unused[row] = unused[row] || test[row] != wanted;
  std::swap(unused, evaluator_.unused_);
  Column column = Values(k);
  std::swap(unused, evaluator_.unused_);
  return column;
}

Vector Call::AsNumbers(Column column) const {
  const auto is_number = [](const std::string& label) { return LabelValue(label).has_value(); };
  if (column.is_labelled() && !std::all_of(column.labels.begin(), column.labels.end(), is_number)) {
    return CodesAsNumbers(column);
  }
  return ToNumbers(std::move(column), table(), Cat("part of ", spelling_));
}

double Call::Constant(size_t k) {
  const Vector numbers = Constants(k);
  if (numbers.size() != 1 || !std::isfinite(numbers[0])) {
    Refuse(Cat(parameters_[k], " must be one finite number."));
  }
  return numbers[0];
}

std::vector<Expression> Call::Items(size_t k) {
  Expression& list = Argument(k);
  std::vector<Expression> items;
  for (Expression& item : list.is_call("c") ? std::span(list.arguments) : std::span(&list, 1)) {
    if (item.kind == Expression::Kind::kText) {
      items.push_back(Expression::Text(item.text));
      continue;
    }
    if (item.is_column()) Refuse(Cat("put ", Deparse(item), " in quotes if it is a value."));
    for (const double number : evaluator_.Constants(item))
      items.push_back(Expression::Number(number));
  }
  return items;
}

bool Call::Flag(size_t k, bool fallback) {
  return Has(k) ? ReadFlag(node_, Argument(k)) : fallback;
}

void Call::Learn(size_t k, Expression value) {
  RequireIntact(learns());
  if (!Has(k)) {
    places_[k] = static_cast<int32_t>(node_.arguments.size());
    node_.arguments.push_back({.keyword = parameters_[k]});
  }
  Replace(Argument(k), std::move(value));
}

void Call::Become(Expression value) {
  RequireIntact(learns());
  Replace(node_, std::move(value));
}

void Call::Refuse(std::string_view problem) const {
  Fail(kBadFormula, "In ", spelling_, ", ", problem);
}

void Call::RejectUndefined(std::vector<size_t> rows) const {
  const std::vector<bool>& unused = evaluator_.unused_;
  if (!unused.empty()) std::erase_if(rows, [&](size_t row) { return unused[row]; });
  if (rows.empty()) return;
  Fail(kBadValue, spelling_, " is undefined in ", table().NameRows(rows),
       ". Correct those values, or choose another transformation.");
}

Column AsText(Column column) {
  if (column.is_text) return column;
  Factor factor = ToFactor(column);
  return {std::move(column.name), true, {}, std::move(factor.codes), factor.levels.Labels(), true};
}

std::string LabelIn(const Column& column, const Expression& item) {
  if (item.kind == Expression::Kind::kText) return CodesToLabels(column, {item.text})[0];
  return column.is_labelled() ? LabelOfNumber(column, item.number) : FormatNumber(item.number);
}

}  // namespace ogive
