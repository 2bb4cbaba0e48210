#include "design/evaluate.h"

#include <algorithm>
#include <cmath>

#include "design/functions/evaluator.h"

namespace ogive {

Column EvaluateAndLearn(Expression& expression, const Table& table, Warnings& warnings) {
  return Evaluator(table, warnings, /*learns=*/true).Run(expression);
}

Column Evaluate(const Expression& expression, const Table& table) {
  Expression copy = expression;
  Warnings unheard;
  return EvaluateAndLearn(copy, table, unheard);
}

Column EvaluateLearnt(const Expression& learnt, const Table& table) {
  Expression copy = learnt;
  Warnings unheard;
  return Evaluator(table, unheard, /*learns=*/false).Run(copy);
}

Vector EvaluateFinite(const Expression& learnt, const Table& table) {
  return FiniteNumbers(EvaluateLearnt(learnt, table), table);
}

Vector FiniteNumbers(Column column, const Table& table) {
  const std::string name = column.name;
  Vector numbers = ToNumbers(std::move(column), table, "a predictor");
  const auto infinite =
      RowsWhere(numbers.size(), [&](size_t row) { return std::isinf(numbers[row]); });
  if (infinite.empty()) return numbers;
  Fail(kBadValue, Quote(name), " is infinite in ", table.NameRows(infinite),
       ". A predictor must be finite.");
}

Vector EvaluateConstants(const Expression& expression) {
  Vector numbers = Evaluator::ConstantsWithoutData(expression);
  if (numbers.empty()) Fail(kBadFormula, "c() needs at least one number.");
  if (!std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); })) {
    Fail(kBadFormula, "Finite numbers are needed in place of ", Deparse(expression), ".");
  }
  return numbers;
}

size_t EvaluateWhole(const Expression& call, std::string_view name, const Expression& given,
                     size_t least, size_t most) {
  const Vector numbers = EvaluateConstants(given);
  const double number = numbers[0];
  if (numbers.size() > 1 || number != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    Fail(kBadFormula, "In ", Deparse(call), ", ", name, " must be a whole number from ", least,
         " to ", most, ".");
  }
  return static_cast<size_t>(number);
}

bool IsTest(const Expression& expression) {
  if ((expression.is_call("I") || expression.is_call("(")) && expression.arguments.size() == 1) {
    return IsTest(expression.arguments[0]);
  }
  const Function* function = FindFunction(expression);
  return function != nullptr && function->result == Result::kTest;
}

bool Jumps(const Expression& call) {
  const Function* function = FindFunction(call);
  return function != nullptr && function->result != Result::kSmooth;
}

const Expression& WithoutFactorCalls(const Expression& expression) {
  const Function* function = FindFunction(expression);
  if (function == nullptr || function->result != Result::kSameLevels) return expression;
  const Strings parameters = function->Parameters();
  const auto given = MatchArguments(expression, parameters, 1);
  const size_t labels =
      std::find(parameters.begin(), parameters.end(), "labels") - parameters.begin();
  return labels < given.size() && given[labels] != nullptr ? expression
                                                           : WithoutFactorCalls(*given[0]);
}

}  // namespace ogive
