#pragma once

#include <string>

#include "design/frame.h"

namespace ogive {

// One ingredient of a term, with all that was learnt about it from the rows fitted. It turns each
// row into one number, its input, and each input into `parts()` numbers: itself for a numeric
// variable, and one indicator for each level of a factor.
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
  size_t parts() const { return is_factor() ? levels_.size() : 1; }
  // "age" or "temp=warm".
  std::string PartName(size_t part) const;
  // Turns inputs into the values of one part.
  Vector Part(size_t part, Vector inputs) const;

 private:
  explicit Variable(Expression expression) : expression_(std::move(expression)) {}

  Expression expression_;
  Levels levels_;
};

// For each row of new data, its level among those fitted; -1 where missing. An unseen level fails
// by name.
Codes MatchLevels(const Column& column, const Levels& fitted, const Table& table);

}  // namespace ogive
