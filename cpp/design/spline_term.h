#pragma once

#include <string>

#include "design/frame.h"
#include "numeric/b_spline.h"
#include "numeric/matrix.h"

namespace ogive {

// What a call of bs(), ns() or s() asks for.
struct SplineCall {
  static bool Matches(const Expression& expression);
  static SplineCall Read(const Expression& call);

  Expression argument;
  size_t degree = 3;
  // How many interior knots to put at quantiles, unless `knots` gives their places.
  size_t knot_count = 0;
  std::optional<Vector> knots;
  // Empty for the range of the rows used.
  Vector boundary;
};

// The columns of a spline term. Those of bs() and ns() are R's, so coefficients agree too.
class SplineTerm {
 public:
  // `values` are those of the call's argument in the rows used.
  static SplineTerm Learn(const Expression& call, const Vector& values, Frame& frame);
  static SplineTerm Load(const Expression& call, const Value& saved);
  Value Save() const;

  const Expression& argument() const { return argument_; }
  size_t parts() const { return mixture_.rows(); }
  // Turns values of the argument into those of one column. Past the boundary knots bs() continues
  // its polynomials, and the others go straight on.
  Vector Part(size_t part, Vector values) const;

 private:
  SplineTerm(const Expression& call, double low, const Vector& interior, double high);

  Expression argument_;
  BSplineBasis basis_;
  // Each column as a combination of the B-splines.
  Matrix mixture_;
  bool straight_outside_;
};

}  // namespace ogive
