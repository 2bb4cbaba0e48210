// The value of an expression in every row, with R's rules for missing values. A result that is
// undefined, such as log(-1), fails. Tests give 1 or 0.
//
// Some calls depend on all the rows, as scale(x) does on their mean. Evaluating them learns: it
// writes what it found into the call, as in scale(x, center = 52.1, scale = 9.4). A fit stores that
// form, whose value in a row depends on that row alone.
#pragma once

#include "core/error.h"
#include "formula/expression.h"
#include "table/table.h"

namespace ogive {

// The column is named by the expression's label as it was given.
Column EvaluateAndLearn(Expression& expression, const Table& table, Warnings& warnings);
// The same, keeping neither what was learnt nor the warnings.
Column Evaluate(const Expression& expression, const Table& table);

// For new rows. An expression with something left to learn fails as a damaged fit.
Column EvaluateLearnt(const Expression& learnt, const Table& table);
// The same as numbers, for a predictor. Fails on text or an infinite value.
Vector EvaluateFinite(const Expression& learnt, const Table& table);
Vector FiniteNumbers(Column column, const Table& table);

// The finite numbers of a constant argument: 4, -0.5, 1:3 or c(1, 2, 3).
Vector EvaluateConstants(const Expression& expression);
// The argument `name` of `call`, which must be a whole number in this range.
size_t EvaluateWhole(const Expression& call, std::string_view name, const Expression& given,
                     size_t least, size_t most);

// Whether it is true or false, which R would code as a factor.
bool IsTest(const Expression& expression);
// Whether it calls a function whose value jumps, so that there is no slope.
bool Jumps(const Expression& call);
// What is left without factor(), relevel() and the like, as far as they keep the levels' names.
const Expression& WithoutFactorCalls(const Expression& expression);

}  // namespace ogive
