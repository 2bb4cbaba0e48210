// The covariance of the parameters, in a form that is linear in the number of thresholds.
//
// Write a for the band's parameters and b for the dense ones. Then a = e - M b, where e is
// independent of b and has a sparse precision A. For the inverse of a bordered information matrix,
// M = A⁻¹ B and Cov(b) is the inverse of the Schur complement. So for a gradient (g, h),
//
//     Var(g'a + h'b) = g' A⁻¹ g + (h - M'g)' Cov(b) (h - M'g).
//
// In a sandwich, e has no sparse precision and is correlated with b. The first term then uses those
// entries of Cov(e) that were kept, and 2 g' Cov(e, b) (h - M'g) is added.
#pragma once

#include "core/value.h"
#include "numeric/bordered_matrix.h"

namespace ogive {

class Covariance {
 public:
  // The inverse of an information matrix.
  explicit Covariance(const BorderedFactor& information);
  // The factor of A, then M, then Cov(b).
  Covariance(EnvelopeFactor precision, Matrix regression, Matrix dense);
  // A sandwich: entries of Cov(e), then Cov(e, b), M and Cov(b).
  Covariance(EnvelopeMatrix spread, Matrix cross, Matrix regression, Matrix dense);

  // Empty unless the matrix is positive definite.
  static std::optional<Covariance> Inverting(BorderedMatrix information);

  static Covariance Load(const Value& saved);
  Value Save() const;

  size_t size() const { return regression_.rows() + dense_.rows(); }
  // The variance of a linear function of the parameters. NaN if it needs entries of Cov(e) that a
  // sandwich has not kept.
  double Variance(const SparseVector& gradient) const;
  // The covariance of each dense parameter with that function.
  Vector WithEachDense(const SparseVector& gradient) const;
  // For each k, the variance of band parameter k plus one linear function of the dense parameters.
  Vector BandVariances(const SparseVector& shift) const;

  // Of a run of the band and a run of the dense parameters, which M ties to no others.
  Covariance Part(size_t first_banded, size_t banded, size_t first_dense, size_t dense) const;
  // The same with another Cov(b), and with more dense variables that are independent of e.
  Covariance WithDense(Matrix regression, Matrix dense) const;

  // Empty for a sandwich.
  const EnvelopeFactor& precision() const { return precision_; }
  const Matrix& regression() const { return regression_; }
  const Matrix& dense() const { return dense_; }

 private:
  bool is_sandwich() const { return precision_.size() < regression_.rows(); }
  // g' Cov(e) g
  double BandForm(const SparseVector& gradient) const;

  EnvelopeFactor precision_;
  EnvelopeMatrix spread_;
  // Empty unless it is a sandwich.
  Matrix cross_;
  Matrix regression_;
  Matrix dense_;
};

}  // namespace ogive
