#include "design/evaluate.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/error.h"
#include "table/factor.h"

namespace ogive {
namespace {

struct Function {
  std::string_view name;
  double (*apply)(double);
};

constexpr std::array kFunctions{
    Function{"log", [](double x) { return std::log(x); }},
    Function{"log2", [](double x) { return std::log2(x); }},
    Function{"log10", [](double x) { return std::log10(x); }},
    Function{"log1p", [](double x) { return std::log1p(x); }},
    Function{"exp", [](double x) { return std::exp(x); }},
    Function{"sqrt", [](double x) { return std::sqrt(x); }},
    Function{"abs", [](double x) { return std::abs(x); }},
    Function{"sin", [](double x) { return std::sin(x); }},
    Function{"cos", [](double x) { return std::cos(x); }},
    Function{"floor", [](double x) { return std::floor(x); }},
    Function{"ceiling", [](double x) { return std::ceil(x); }},
    Function{"+", [](double x) { return x; }},
    Function{"-", [](double x) { return -x; }},
    Function{"!", [](double x) -> double { return x == 0; }},
};

struct Operation {
  std::string_view name;
  double (*apply)(double, double);
};

constexpr std::array kOperations{
    Operation{"+", [](double a, double b) { return a + b; }},
    Operation{"-", [](double a, double b) { return a - b; }},
    Operation{"*", [](double a, double b) { return a * b; }},
    Operation{"/", [](double a, double b) { return a / b; }},
    Operation{"^", [](double a, double b) { return b == 2 ? a * a : std::pow(a, b); }},
    Operation{"<", [](double a, double b) -> double { return a < b; }},
    Operation{">", [](double a, double b) -> double { return a > b; }},
    Operation{"<=", [](double a, double b) -> double { return a <= b; }},
    Operation{">=", [](double a, double b) -> double { return a >= b; }},
    Operation{"==", [](double a, double b) -> double { return a == b; }},
    Operation{"!=", [](double a, double b) -> double { return a != b; }},
    Operation{"&", [](double a, double b) -> double { return a != 0 && b != 0; }},
    Operation{"|", [](double a, double b) -> double { return a != 0 || b != 0; }},
    Operation{"pmin", [](double a, double b) { return std::min(a, b); }},
    Operation{"pmax", [](double a, double b) { return std::max(a, b); }},
    Operation{"log", [](double x, double base) { return std::log(x) / std::log(base); }},
};

// The items of c(...), or the expression alone.
std::vector<Expression> Items(const Expression& expression) {
  return expression.is_call("c") ? expression.arguments : std::vector{expression};
}

class Evaluator {
 public:
  explicit Evaluator(const Table& table) : table_(table) {}

  Column Run(const Expression& node) {
    if (node.is_column()) return table_.Read(node.text);
    if (node.kind == Expression::Kind::kText) {
      return {Label(node), true, {}, Codes(table_.rows()), {node.text}};
    }
    if (node.is_call("(") || node.is_call("I") || node.is_call("factor")) {
      Column column = Run(*MatchArguments(node, {"x"}, 1)[0]);
      column.name = Label(node);
      return column;
    }
    if (node.kind == Expression::Kind::kNumber) {
      return Column::OfNumbers(Label(node), Vector(table_.rows(), node.number));
    }
    return Column::OfNumbers(Label(node), Call(node));
  }

 private:
  Vector Call(const Expression& call) {
    // Arithmetic recurses once for each operator, and the browser's stack is small.
    constexpr size_t kDeepest = 500;
    if (++depth_ > kDeepest) Fail(kTooLarge, "A term has more than ", kDeepest, " operations.");
    Vector result = Dispatch(call);
    --depth_;
    return result;
  }

  Vector Dispatch(const Expression& call) {
    if (call.is_call("%in%")) return Matches(call.arguments[0], Items(call.arguments[1]), 1);
    if (call.is_call("==") || call.is_call("!=")) {
      for (const size_t side : {0, 1}) {
        if (call.arguments[side].kind != Expression::Kind::kText) continue;
        return Matches(call.arguments[1 - side], {call.arguments[side]},
                       call.is_call("==") ? 1 : 0);
      }
    }
    if (call.is_call("-") && call.arguments.size() == 2) RequireLikeDates(call);
    const auto named = [&](const auto& entry) { return entry.name == call.text; };
    const auto* function = std::find_if(kFunctions.begin(), kFunctions.end(), named);
    const auto* operation = std::find_if(kOperations.begin(), kOperations.end(), named);
    if (operation != kOperations.end() &&
        (call.arguments.size() == 2 || function == kFunctions.end())) {
      const auto operands = MatchArguments(call, {"x", call.is_call("log") ? "base" : "y"}, 2);
      Vector left = Numbers(*operands[0], call);
      const Vector right = Numbers(*operands[1], call);
      return Combine(call, std::move(left), [&](double a, size_t row) {
        return std::isnan(right[row]) ? std::optional<double>() : operation->apply(a, right[row]);
      });
    }
    if (function == kFunctions.end()) RefuseFunction(call);
    return Combine(call, Numbers(*MatchArguments(call, {"x"}, 1)[0], call),
                   [&](double x, size_t) { return std::optional(function->apply(x)); });
  }

  // A spreadsheet's own day counts start from 1900, so one less a date would be 70 years out.
  void RequireLikeDates(const Expression& call) const {
    const std::vector<Expression>& sides = call.arguments;
    if (!sides[0].is_column() || !sides[1].is_column()) return;
    const bool first_is_date = table_.Read(sides[0].text).is_date;
    if (first_is_date == table_.Read(sides[1].text).is_date) return;
    Fail(kBadValue, "In ", Deparse(call), ", ", Quote(sides[first_is_date ? 0 : 1].text),
         " holds dates and ", Quote(sides[first_is_date ? 1 : 0].text),
         " does not. Format both columns as dates, or set ", "their type when reading the file.");
  }

  Vector Numbers(const Expression& operand, const Expression& call) {
    return ToNumbers(Run(operand), table_, Cat("part of ", Deparse(call)));
  }

  // `apply` gives nothing where another input is missing.
  template <class Apply>
  Vector Combine(const Expression& call, Vector values, const Apply& apply) const {
    std::vector<size_t> undefined;
    for (size_t row = 0; row < values.size(); ++row) {
      if (std::isnan(values[row])) continue;
      const std::optional<double> result = apply(values[row], row);
      if (result && std::isnan(*result)) undefined.push_back(row);
      values[row] = result.value_or(kNaN);
    }
    if (undefined.empty()) return values;
    Fail(kBadValue, Deparse(call), " is undefined in ", table_.NameRows(undefined),
         ". Correct those values, or choose another transformation.");
  }

  // `when_found` in rows whose value is one of `items`, and its opposite elsewhere.
  Vector Matches(const Expression& subject, const std::vector<Expression>& items,
                 double when_found) {
    Strings wanted;
    for (const Expression& item : items) {
      const bool is_text = item.kind == Expression::Kind::kText;
      wanted.push_back(is_text ? item.text : FormatNumber(EvaluateConstants(item).at(0)));
    }
    const Factor factor = ToFactor(Run(subject));
    Vector answers(factor.levels.size(), 1 - when_found);
    for (const int32_t level : factor.levels.Find(wanted)) {
      if (level >= 0) answers[level] = when_found;
    }
    Vector result;
    for (const int32_t code : factor.codes) result.push_back(code < 0 ? kNaN : answers[code]);
    return result;
  }

  [[noreturn]] static void RefuseFunction(const Expression& call) {
    Strings known{"I", "factor", "pmin", "pmax"};
    for (const Function& function : kFunctions) {
      if (function.name.size() > 1) known.emplace_back(function.name);
    }
    Fail(kBadFormula, Quote(call.text), " cannot be used as it is in ", Deparse(call),
         ". A value can be built from arithmetic, comparisons and ", Join(known, ", "), ".");
  }

  const Table& table_;
  size_t depth_ = 0;
};

}  // namespace

Column Evaluate(const Expression& expression, const Table& table) {
  return Evaluator(table).Run(expression);
}

Vector EvaluateFinite(const Expression& expression, const Table& table) {
  Vector numbers = ToNumbers(Evaluate(expression, table), table, "a predictor");
  const auto infinite =
      RowsWhere(numbers.size(), [&](size_t row) { return std::isinf(numbers[row]); });
  if (infinite.empty()) return numbers;
  Fail(kBadValue, Quote(Label(expression)), " is infinite in ", table.NameRows(infinite),
       ". A predictor must be finite.");
}

Vector EvaluateConstants(const Expression& expression) {
  Vector numbers;
  for (const Expression& item : Items(expression)) {
    const bool negated = item.is_call("-") && item.arguments.size() == 1;
    const Expression& number = negated ? item.arguments[0] : item;
    if (number.kind != Expression::Kind::kNumber) {
      Fail(kBadFormula, "A plain number is needed in place of ", Deparse(item), ".");
    }
    numbers.push_back(negated ? -number.number : number.number);
  }
  if (numbers.empty()) Fail(kBadFormula, "c() needs at least one number.");
  return numbers;
}

}  // namespace ogive
