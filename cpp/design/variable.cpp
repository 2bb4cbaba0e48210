#include "design/variable.h"

#include "core/limits.h"
#include "design/evaluate.h"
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

}  // namespace

void Variable::Require(const Expression& expression, Frame& frame) {
  frame.Require(SplineCall::Matches(expression) ? SplineCall::Read(expression).argument
                                                : expression);
}

Variable Variable::Learn(const Expression& expression, Frame& frame, Vector& inputs) {
  Variable variable(expression);
  if (SplineCall::Matches(expression)) {
    inputs = frame.TakeNumbers(SplineCall::Read(expression).argument, "the argument of a spline");
    variable.spline_ = std::make_shared<SplineTerm>(SplineTerm::Learn(expression, inputs, frame));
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
  return variable;
}

Value Variable::Save() const {
  Value saved = Value::Record({{"expression", Deparse(expression_)}});
  if (is_factor()) saved.Set("levels", levels_.Save());
  if (spline_) saved.Set("knots", spline_->Save());
  return saved;
}

Vector Variable::Inputs(const Table& table) const {
  if (is_factor()) return CodesAsInputs(MatchLevels(Evaluate(expression_, table), levels_, table));
  return EvaluateFinite(input(), table);
}

const Expression& Variable::input() const { return spline_ ? spline_->argument() : expression_; }

size_t Variable::parts() const {
  if (spline_) return spline_->parts();
  return is_factor() ? levels_.size() : 1;
}

std::string Variable::PartName(size_t part) const {
  if (spline_) return Cat(Label(expression_), part + 1);
  return is_factor() ? Cat(Label(expression_), "=", levels_.Label(part)) : Label(expression_);
}

Vector Variable::Part(size_t part, Vector inputs) const {
  if (spline_) return spline_->Part(part, std::move(inputs));
  if (!is_factor()) return inputs;
  for (double& input : inputs) {
    if (!std::isnan(input)) input = input == static_cast<double>(part) ? 1 : 0;
  }
  return inputs;
}

Codes MatchLevels(const Column& column, const Levels& fitted, const Table& table) {
  const Factor given = ToFactor(column);
  Codes codes = Recode(given.codes, fitted.Find(given.levels.Labels()));
  const auto unseen =
      RowsWhere(codes.size(), [&](size_t row) { return codes[row] < 0 && given.codes[row] >= 0; });
  if (unseen.empty()) return codes;
  Fail(kBadValue, Quote(column.name), " has a level that the model was not fitted to, such as ",
       column.Show(unseen[0]), ", in ", table.NameRows(unseen), ". Use ",
       QuotedList(fitted.Labels(), "or"), ".");
}

}  // namespace ogive
