#pragma once

#include "formula/expression.h"
#include "table/table.h"

namespace ogive {

// The value of an expression in every row, named by its label. A missing input gives a missing
// result; a result that is undefined, such as log(-1), fails. Comparisons give 1 or 0.
Column Evaluate(const Expression& expression, const Table& table);

// The same as numbers, for a predictor in new data. Fails on text or an infinite value.
Vector EvaluateFinite(const Expression& expression, const Table& table);

// The numbers of a constant argument: 4, -0.5 or c(1, 2, 3).
Vector EvaluateConstants(const Expression& expression);

}  // namespace ogive
