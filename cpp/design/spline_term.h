#pragma once

#include "design/frame.h"
#include "numeric/b_spline.h"
#include "numeric/matrix.h"

namespace ogive {

// The columns of a spline term. Those of bs() and ns() are R's, so coefficients agree too. Those of
// s() are those of bs(), once api/knot_search.h has written its knots into the call.
class SplineTerm {
 public:
  // `values` are those of the call's argument in the rows used.
  static SplineTerm Learn(const Expression& call, const Vector& values, Frame& frame);
  static SplineTerm Load(const Expression& call, const Value& saved);
  Value Save() const;

  const Expression& argument() const { return argument_; }
  const BSplineBasis& basis() const { return basis_; }
  size_t parts() const { return mixture_.rows(); }
  // Turns values of the argument into those of one column. Past the boundary knots bs() continues
  // its polynomials, and the others go straight on.
  Vector Part(size_t part, Vector values) const;
  // Every column at once.
  std::vector<Vector> Parts(const Vector& values) const;

 private:
  SplineTerm(const Expression& call, double low, const Vector& interior, double high);

  Expression argument_;
  BSplineBasis basis_;
  // Each column as a combination of the B-splines.
  Matrix mixture_;
  bool straight_outside_;
};

}  // namespace ogive
