#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text.h"

namespace ogive {

// A parsed piece of a formula. Operators are calls named "+", "~" and so on, and parentheses are
// a call named "(". It is only ever interpreted by this library, never run as code.
struct Expression {
  enum class Kind { kNumber, kText, kColumn, kCall };

  static Expression ColumnNamed(std::string name) { return {Kind::kColumn, std::move(name)}; }
  static Expression Number(double number);
  static Expression Text(std::string text) { return {Kind::kText, std::move(text)}; }
  static Expression Call(std::string function, std::vector<Expression> arguments);
  // c(...)
  static Expression List(const std::vector<double>& numbers);
  static Expression List(const Strings& texts);

  bool is_call(std::string_view function) const { return kind == Kind::kCall && text == function; }
  bool is_column() const { return kind == Kind::kColumn; }

  Kind kind = Kind::kNumber;
  // The name of the column or function, or the text between quotes.
  std::string text;
  double number = 0;
  std::vector<Expression> arguments;
  // As an argument, the name that it was given: "df" in bs(x, df = 4).
  std::string keyword;
};

// Standard spelling that parses back to the same expression.
std::string Deparse(const Expression& expression);
// How results and messages name it: as `Deparse`, but a lone column has no backticks
// and no list of its labels.
std::string Label(const Expression& expression);

// Whether a column's name, as this call's argument, reads as R's NA or Inf. They are constants only
// in c() and ifelse(), so that a column of sodium levels can still be called NA.
bool NamesConstant(const Expression& call, const Expression& argument);

// Each column that it mentions, once.
Strings ColumnsIn(const Expression& expression);

// A call's arguments in the order of `parameters`, matched by keyword and then by position. Absent
// ones are null. The first `required` must be present.
std::vector<const Expression*> MatchArguments(const Expression& call, const Strings& parameters,
                                              size_t required);

// An argument that must be TRUE or FALSE, which R also lets be T or F.
bool ReadFlag(const Expression& call, const Expression& argument);

}  // namespace ogive
