// The formulas of a spec, for features that work above the models.
#pragma once

#include <functional>

#include "core/value.h"
#include "formula/expression.h"

namespace ogive {

// The right side of `formula` and of each one-sided formula.
std::vector<Expression> RightSides(const Value& spec);

// Each call of bs(), ns() or s() in them, once.
std::vector<Expression> SplineCalls(const Value& spec);

// The outcomes in cbind(), if the model is a gee with several. Otherwise none.
Strings SeveralOutcomes(const Value& spec);

// The spec with each spline call replaced. Other formulas keep their spelling.
Value ReplaceSplines(Value spec, const std::function<Expression(const Expression&)>& replace);

// Whether the option is this text.
bool OptionIs(const Value& spec, std::string_view key, std::string_view text);
// The record without some members.
Value Without(const Value& record, const Strings& keys);

}  // namespace ogive
