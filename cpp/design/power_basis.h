#pragma once

#include "core/value.h"
#include "formula/expression.h"
#include "table/table.h"

namespace ogive {

// The columns of poly(), as R has them, and of rcs(), as the R package rms has them.
class PowerBasis {
 public:
  static bool Matches(const Expression& expression);
  static Expression Argument(const Expression& call);
  // `values` are those of the argument in every row of the table, used or not.
  static PowerBasis Learn(const Expression& call, const Vector& values, const Table& table,
                          Warnings& warnings);
  static PowerBasis Load(const Expression& call, const Value& saved);
  Value Save() const { return constants_; }

  size_t parts() const;
  // Turns values of the argument into those of one column.
  Vector Part(size_t part, Vector values) const;

 private:
  enum class Kind { kRaw, kOrthogonal, kRestrictedCubic };

  explicit PowerBasis(const Expression& call);
  double Orthogonal(size_t degree, double x) const;
  double RestrictedCubic(size_t part, double x) const;

  Kind kind_ = Kind::kRestrictedCubic;
  size_t degree_ = 1;
  // The knots of rcs(). Polynomials that are orthonormal over the rows follow the recurrence
  //   b[k + 1] p[k + 1](x) = (x - a[k]) p[k](x) - b[k] p[k - 1](x),  with p[0] = 1 / b[0],
  // and for them this is b[0], a[0], b[1], a[1], ..., b[degree].
  Vector constants_;
};

}  // namespace ogive
