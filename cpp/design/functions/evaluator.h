// What the functions of a formula are written with. To add one, add a row to a table of them.
#pragma once

#include <span>

#include "core/error.h"
#include "formula/expression.h"
#include "table/table.h"

namespace ogive {

class Call;

enum class Result {
  kSmooth,
  kSteps,
  kTest,
  // The first argument as a factor.
  kSameLevels,
};

struct Function {
  Strings Parameters() const;

  std::string_view name;
  // R's names, between spaces. With "...", the function reads its arguments itself.
  std::string_view parameters;
  size_t required;
  Column (*apply)(Call&);
  Result result = Result::kSmooth;
};

std::span<const Function> ArithmeticFunctions();
std::span<const Function> LogicalFunctions();
std::span<const Function> FactorFunctions();
std::span<const Function> SummaryFunctions();
// Null unless the expression calls one of these.
const Function* FindFunction(const Expression& expression);

// The result of quantile(), which is a list of constants and not a value for each row.
Vector Quantiles(Call& call);

class Evaluator {
 public:
  Evaluator(const Table& table, Warnings& warnings, bool learns)
      : table_(table), warnings_(warnings), learns_(learns) {}
  static Vector ConstantsWithoutData(Expression expression);

  Column Run(Expression& node);
  // The numbers of 4, 1:3, c(0, Inf), seq(0, 9, 3), median(x) or quantile(x).
  Vector Constants(Expression& node);

 private:
  friend class Call;

  Column ReadColumn(Expression& node);

  const Table& table_;
  Warnings& warnings_;
  bool learns_;
  size_t depth_ = 0;
  // The rows for which ifelse() takes its other branch. Empty for none.
  std::vector<bool> unused_;
};

// One use of a function. Arguments go by their place among its parameters.
class Call {
 public:
  Call(Evaluator& evaluator, Expression& node, Strings parameters, size_t required);

  // As it was written.
  const std::string& spelling() const { return spelling_; }
  const Table& table() const { return evaluator_.table_; }
  bool learns() const { return evaluator_.learns_; }
  Warnings& warnings() { return evaluator_.warnings_; }
  Expression& node() { return node_; }

  size_t size() const { return places_.size(); }
  bool Has(size_t k) const { return places_[k] >= 0; }
  Expression& Argument(size_t k) { return node_.arguments[places_[k]]; }
  Column Values(size_t k) { return Run(Argument(k)); }
  Column Run(Expression& part) { return evaluator_.Run(part); }
  // Values of which only those in rows where `test` equals `wanted` will be used.
  Column ValuesWhere(size_t k, const Vector& test, double wanted);
  // Labelled values give their codes, unless the labels are numbers.
  Vector AsNumbers(Column column) const;
  Vector Numbers(size_t k) { return AsNumbers(Values(k)); }
  Vector Constants(size_t k) { return evaluator_.Constants(Argument(k)); }
  double Constant(size_t k);
  // The items of a constant list, as texts and numbers.
  std::vector<Expression> Items(size_t k);
  bool Flag(size_t k, bool fallback);

  // Writes what the data showed into the call, as an argument or in place of the whole.
  void Learn(size_t k, Expression value);
  void Become(Expression value);

  // Fails as `bad-formula`, with "In <call>, <problem>".
  [[noreturn]] void Refuse(std::string_view problem) const;
  // Fails if any of these rows is used.
  void RejectUndefined(std::vector<size_t> rows) const;

 private:
  Evaluator& evaluator_;
  Expression& node_;
  std::string spelling_;
  Strings parameters_;
  Codes places_;
};

inline Column NumberResult(Vector numbers) { return Column::OfNumbers("", std::move(numbers)); }
// Numbers are labelled as they would be printed.
Column AsText(Column column);
// How `column` spells the value that a text or number in a formula names.
std::string LabelIn(const Column& column, const Expression& item);

}  // namespace ogive
