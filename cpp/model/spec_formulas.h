// The formulas of a spec, for features that work above the models.
#pragma once

#include <functional>
#include <vector>

#include "formula/expression.h"
#include "model/spec.h"

namespace ogive {

// The right side of `formula` and of each one-sided formula.
std::vector<Expression> RightSides(const Spec& spec);
// Each call of bs(), ns() or s() in them, once.
std::vector<Expression> SplineCalls(const Spec& spec);
// The outcomes in cbind(), if there are several. Otherwise none.
Strings SeveralOutcomes(const Spec& spec);

// The spec with each spline call replaced. Other formulas keep their spelling.
Spec ReplaceSplines(Spec spec, const std::function<Expression(const Expression&)>& replace);

}  // namespace ogive
