// A symmetric matrix whose row i is zero to the left of column first(i). Diagonal, tridiagonal and
// banded matrices are special cases. Factorising fills in nothing outside this envelope, so for a
// tridiagonal matrix time and memory are linear in its size.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "numeric/matrix.h"

namespace ogive {

class EnvelopeMatrix {
 public:
  EnvelopeMatrix() = default;
  // All zeros. `first[i]` is at most i.
  explicit EnvelopeMatrix(const std::vector<size_t>& first);
  // `bandwidth` is 0 for a diagonal matrix and 1 for a tridiagonal one.
  static EnvelopeMatrix Banded(size_t size, size_t bandwidth);

  size_t size() const { return diagonal_.size(); }
  size_t first(size_t i) const { return i == 0 ? 0 : i + 1 - (diagonal_[i] - diagonal_[i - 1]); }
  // For first(i) <= j <= i.
  double& operator()(size_t i, size_t j) { return values_[diagonal_[i] - (i - j)]; }
  double operator()(size_t i, size_t j) const { return values_[diagonal_[i] - (i - j)]; }
  Vector& values() { return values_; }
  const Vector& values() const { return values_; }

 private:
  // Where each row's last stored entry, its diagonal, sits in `values_`.
  std::vector<size_t> diagonal_;
  Vector values_;
};

// A = L D L', with L unit lower triangular.
class EnvelopeFactor {
 public:
  EnvelopeFactor() = default;
  // From `packed()` of an earlier factor.
  explicit EnvelopeFactor(EnvelopeMatrix packed) : packed_(std::move(packed)) {}
  // Empty if the matrix is not positive definite.
  static std::optional<EnvelopeFactor> Of(EnvelopeMatrix matrix);

  size_t size() const { return packed_.size(); }
  double pivot(size_t i) const { return packed_(i, i); }
  // D on the diagonal and L below it.
  const EnvelopeMatrix& packed() const { return packed_; }

  // These overwrite a size() by `width` matrix, stored by rows. One after the other applies A⁻¹.
  void Forward(double* rows, size_t width) const;   // L⁻¹
  void Backward(double* rows, size_t width) const;  // L'⁻¹ D⁻¹

  // The entries of A⁻¹ that lie inside the envelope, without forming the others.
  EnvelopeMatrix SelectedInverse() const;

 private:
  EnvelopeMatrix packed_;
};

}  // namespace ogive
