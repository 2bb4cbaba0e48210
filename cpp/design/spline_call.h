#pragma once

#include <optional>

#include "formula/expression.h"
#include "numeric/vector.h"

namespace ogive {

// What a call of bs(), ns() or s() asks for. What it leaves out is empty.
struct SplineCall {
  static constexpr int kDefaultDegree = 3;
  static constexpr int kMostDegree = 10;
  static constexpr int kMostKnots = 200;

  static bool Matches(const Expression& expression);
  static SplineCall Read(const Expression& call);

  Expression argument;
  std::optional<size_t> degree;
  // How many interior knots to put at quantiles, or their places.
  std::optional<size_t> knot_count;
  std::optional<Vector> knots;
  Vector boundary;
  // For s(): how many knots to choose among, or their places; and what to choose by.
  std::optional<size_t> candidate_count;
  std::optional<Vector> candidates;
  std::string criterion;
};

// With several outcomes, `knots = list(c(1, 2), c(3))` gives each its own. This counts them: zero
// for any other expression.
size_t CountKnotLists(const Expression& expression);
// The expression as it applies to one of the outcomes.
Expression SplineForOutcome(Expression expression, size_t outcome, size_t outcomes);

}  // namespace ogive
