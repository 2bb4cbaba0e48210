#include "design/variable.h"

#include <algorithm>

#include "core/limits.h"
#include "design/evaluate.h"
#include "design/power_basis.h"
#include "design/spline_call.h"
#include "design/spline_term.h"
#include "formula/parser.h"

namespace ogive {
namespace {

Vector CodesAsInputs(const Codes& codes) {
  Vector inputs(codes.size());
  for (size_t row = 0; row < codes.size(); ++row) inputs[row] = codes[row] < 0 ? kNaN : codes[row];
  return inputs;
}

Expression InputOf(const Expression& expression) {
  if (SplineCall::Matches(expression)) return SplineCall::Read(expression).argument;
  return PowerBasis::Matches(expression) ? PowerBasis::Argument(expression) : expression;
}

bool AsksForOrder(const Expression& expression) {
  const auto orders = [&](const Expression& argument) {
    return argument.keyword.starts_with("ordered") && ReadFlag(expression, argument);
  };
  return expression.is_call("ordered") || expression.is_call("as.ordered") ||
         std::any_of(expression.arguments.begin(), expression.arguments.end(), orders);
}

}  // namespace

Variable::Variable(Expression expression)
    : expression_(std::move(expression)), input_(InputOf(expression_)) {}

void Variable::Require(const Expression& expression, Frame& frame) {
  frame.Require(InputOf(expression));
}

Variable Variable::Learn(const Expression& expression, Frame& frame, Vector& inputs) {
  Variable variable(expression);
  const Expression& input = variable.input_;
  if (!input.is_column() || frame.Learnt(input).is_call("labelled"))
    variable.learnt_ = frame.Learnt(input);
  if (SplineCall::Matches(expression)) {
    inputs = frame.TakeNumbers(input, "the argument of a spline");
    variable.spline_ = std::make_shared<SplineTerm>(SplineTerm::Learn(expression, inputs, frame));
    return variable;
  }
  if (PowerBasis::Matches(expression)) {
    const std::string purpose = Cat("the argument of ", expression.text, "()");
    const Table& table = frame.table();
    inputs = frame.TakeNumbers(input, purpose);
    variable.powers_ = std::make_shared<PowerBasis>(PowerBasis::Learn(
        expression, ToNumbers(Evaluate(input, table), table, purpose), table, frame.warnings()));
    return variable;
  }
  if (!frame.IsCategorical(expression)) {
    inputs = frame.TakeNumbers(expression, "a predictor");
    return variable;
  }
  const Factor factor = frame.Categorise(expression, frame.Take(expression));
  const std::string name = Quote(Label(expression));
  if (factor.levels.size() > limits::kFactorLevels) {
    Fail(kTooLarge, name, " has ", factor.levels.size(), " levels, and a predictor may have ",
         limits::kFactorLevels, ". If it identifies rows, leave it out; else group its levels.");
  }
  if (factor.levels.size() < 2) {
    Fail(kNoVariation, name, " is ", Quote(factor.levels.Label(0)),
         " in every row used, so it has no effect to estimate. Remove it from the formula.");
  }
  if (AsksForOrder(expression)) {
    frame.warnings().Add(
        "assumed", Cat("The coefficients of ", name, " compare each level with the first. R would ",
                       "report polynomial contrasts, for the same fit."));
  }
  variable.levels_ = Levels(factor.levels.Labels());
  inputs = CodesAsInputs(factor.codes);
  return variable;
}

Variable Variable::Load(const Value& saved) {
  Variable variable(Parse(saved["expression"].AsText()));
  if (!saved["levels"].is_null()) variable.levels_ = Levels::Load(saved["levels"]);
  if (SplineCall::Matches(variable.expression_)) {
    variable.spline_ =
        std::make_shared<SplineTerm>(SplineTerm::Load(variable.expression_, saved["knots"]));
  }
  if (PowerBasis::Matches(variable.expression_)) {
    variable.powers_ =
        std::make_shared<PowerBasis>(PowerBasis::Load(variable.expression_, saved["basis"]));
  }
  if (!saved["learnt"].is_null()) variable.learnt_ = Parse(saved["learnt"].AsText());
  RequireIntact(!variable.is_curve() || !variable.is_factor());
  return variable;
}

Value Variable::Save() const {
  Value saved = Value::Record({{"expression", Deparse(expression_)}});
  if (is_factor()) saved.Set("levels", levels_.Save());
  if (spline_) saved.Set("knots", spline_->Save());
  if (powers_) saved.Set("basis", powers_->Save());
  if (learnt_) saved.Set("learnt", Deparse(*learnt_));
  return saved;
}

Vector Variable::Inputs(const Table& table) const {
  Column column = EvaluateLearnt(learnt_.value_or(input_), table);
  column.name = Label(input_);
  Vector inputs = is_factor() ? CodesAsInputs(MatchLevels(column, levels_, table))
                              : FiniteNumbers(std::move(column), table);
  if (learnt_ || input_.is_column()) return inputs;
  for (const std::string& name : ColumnsIn(input_)) {
    const Column source = table.Read(name);
    for (size_t row = 0; row < inputs.size(); ++row) {
      if (source.is_missing(row)) inputs[row] = kNaN;
    }
  }
  return inputs;
}

size_t Variable::parts() const {
  if (spline_) return spline_->parts();
  if (powers_) return powers_->parts();
  return is_factor() ? levels_.size() : 1;
}

std::string Variable::PartName(size_t part) const {
  if (is_curve()) return Cat(Label(expression_), part + 1);
  return is_factor() ? Cat(Label(expression_), "=", levels_.Label(part)) : Label(expression_);
}

Vector Variable::Part(size_t part, Vector inputs) const {
  if (spline_) return spline_->Part(part, std::move(inputs));
  if (powers_) return powers_->Part(part, std::move(inputs));
  if (!is_factor()) return inputs;
  for (double& input : inputs) {
    if (!std::isnan(input)) input = input == static_cast<double>(part) ? 1 : 0;
  }
  return inputs;
}

Codes MatchLevels(const Column& column, const Levels& fitted, const Table& table) {
  const Factor given = ToExactFactor(column);
  Codes codes = Recode(given.codes, fitted.Find(given.levels.Labels()));
  const auto unseen =
      RowsWhere(codes.size(), [&](size_t row) { return codes[row] < 0 && given.codes[row] >= 0; });
  if (unseen.empty()) return codes;
  Fail(kBadValue, Quote(column.name), " has a level that the model was not fitted to, such as ",
       column.Show(unseen[0]), ", in ", table.NameRows(unseen), ". Use ",
       QuotedList(fitted.Labels(), "or"), ".");
}

}  // namespace ogive
