// The information matrix of every model has one shape:
//
//       K   p
//     [ A   B ]  K    A  the band: thresholds or baseline steps, each tied only to its neighbours
//     [ B'  C ]  p    B  the border;  C  the corner: slopes and other parameters that touch all
//     rows
//
// K may be as large as the number of rows, so A is stored by its envelope and eliminated first.
// With A = L D L' and Y = L⁻¹ B, what is left for the dense parameters is the Schur complement
// S = C - Y' D⁻¹ Y. For a tridiagonal A a solve costs O(K p² + p³), and nothing is K by K.
// A model without thresholds has K = 0.
#pragma once

#include <optional>
#include <utility>

#include "numeric/dense_algebra.h"
#include "numeric/envelope_matrix.h"

namespace ogive {

struct BorderedMatrix {
  BorderedMatrix(EnvelopeMatrix band_shape, size_t dense_size)
      : band(std::move(band_shape)),
        border(band.size(), dense_size),
        corner(dense_size, dense_size) {}

  size_t size() const { return band.size() + corner.rows() - hidden; }
  void Clear();

  // For j <= i, counting the band's parameters first. In the band, j must lie in the envelope.
  double& operator()(size_t i, size_t j) {
    const size_t banded = band.size();
    if (i < banded) return band(i, j);
    return j < banded ? border(j, i - banded) : corner(i - banded, j - banded);
  }

  // Adds weight * a a'.
  void AddOuter(double weight, const SparseVector& a);
  // Adds weight * (a b' + b a').
  void AddSymmetrised(double weight, const SparseVector& a, const SparseVector& b);

  EnvelopeMatrix band;
  Matrix border;
  // Only the lower triangle is kept.
  Matrix corner;
  // This many of the last dense variables are not parameters. The matrix stands for what is left
  // after eliminating them, which is how it can hold a band minus a term of low rank.
  size_t hidden = 0;
};

class BorderedFactor {
 public:
  // Empty if the matrix is not positive definite.
  static std::optional<BorderedFactor> Of(BorderedMatrix matrix);

  Vector Solve(Vector right) const;

  const EnvelopeFactor& band() const { return band_; }
  // A⁻¹ B.
  Matrix SolvedBorder() const;
  const Cholesky& schur() const { return schur_; }

 private:
  BorderedFactor(EnvelopeFactor band, Matrix reduced_border, Cholesky schur)
      : band_(std::move(band)),
        reduced_border_(std::move(reduced_border)),
        schur_(std::move(schur)) {}

  EnvelopeFactor band_;
  Matrix reduced_border_;  // Y
  Cholesky schur_;
};

}  // namespace ogive
