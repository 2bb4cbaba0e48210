#pragma once

#include <memory>
#include <optional>
#include <string>

#include "design/frame.h"

namespace ogive {

class PowerBasis;
class SplineTerm;

// One ingredient of a term, with all that was learnt about it from the rows fitted. It turns each
// row into one number, its input, and each input into `parts()` numbers: itself for a numeric
// variable, one indicator for each level of a factor, and the basis of a spline.
class Variable {
 public:
  // Tells the frame what `Learn` will read.
  static void Require(const Expression& expression, Frame& frame);
  // Also gives the input of each row used.
  static Variable Learn(const Expression& expression, Frame& frame, Vector& inputs);
  static Variable Load(const Value& saved);
  Value Save() const;

  // The input of each row of new data; NaN where missing. Levels are matched by label.
  Vector Inputs(const Table& table) const;

  const Expression& expression() const { return expression_; }
  bool is_factor() const { return levels_.size() > 0; }
  const Levels& levels() const { return levels_; }
  // Null unless it is a call of bs(), ns() or s().
  const SplineTerm* spline() const { return spline_.get(); }
  // Whether it is a spline or polynomial, one of whose parts compares no two rows.
  bool is_curve() const { return spline_ || powers_; }
  // What the input is the value of: the argument of a curve, or else the whole expression.
  const Expression& input() const { return input_; }
  size_t parts() const;
  // "age", "temp=warm" or "ns(age, df = 3)2".
  std::string PartName(size_t part) const;
  // Turns inputs into the values of one part.
  Vector Part(size_t part, Vector inputs) const;

 private:
  explicit Variable(Expression expression);

  Expression expression_;
  Expression input_;
  // The input as design/evaluate.h learns it. The first release's fits have none, and for them a
  // row with any missing column is missing, even where a test would have a value without it.
  std::optional<Expression> learnt_;
  std::shared_ptr<const PowerBasis> powers_;
  Levels levels_;
  std::shared_ptr<const SplineTerm> spline_;
};

// For each row of new data, its level among those fitted; -1 where missing. An unseen level fails
// by name.
Codes MatchLevels(const Column& column, const Levels& fitted, const Table& table);

}  // namespace ogive
