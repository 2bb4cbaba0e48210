#pragma once

#include <string_view>
#include <vector>

#include "formula/expression.h"

namespace ogive {

// The variables that are multiplied together, as increasing indices into `Terms::variables`.
using Term = std::vector<size_t>;

// The right side of a formula, with *, /, ^, - and . expanded as R does.
struct Terms {
  // In order of first appearance; only those that some term uses.
  std::vector<Expression> variables;
  // Main effects first, then interactions by order.
  std::vector<Term> terms;
  bool intercept = true;
  // The arguments of offset().
  std::vector<Expression> offsets;
  // The arguments of strata(). A model takes these out of the formula when it acts on them.
  std::vector<Expression> strata;
  // The calls of "|" in (1 + x | g), or of "||". Taken out likewise.
  std::vector<Expression> random;
  // Main effects of strata() that also interact, as in z * strata(site). Baselines stand for them.
  std::vector<Term> absorbed;
};

struct Formula {
  Expression response;
  Terms right;
};

// "." stands for each of `columns` that the response does not use.
Formula ParseFormula(std::string_view text, const Strings& columns);
// A one-sided formula such as "~ x", given as option `key`.
Terms ParseOneSided(std::string_view text, std::string_view key);
Terms ExpandTerms(const Expression& right, const Strings& dot_columns);

// The arguments of a call of strata(), each of which splits the rows.
std::vector<Expression> StrataColumns(const Expression& call);
// Takes out the strata, and gives them to `other` as one factor.
void MoveStrata(Terms& terms, Terms& other);

// Fails if strata() or ( | ) terms are left, which `user` would otherwise ignore.
void RejectSpecialTerms(const Terms& terms, std::string_view user);

}  // namespace ogive
