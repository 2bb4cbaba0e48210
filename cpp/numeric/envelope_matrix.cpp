// Optimise for speed.
#include "numeric/envelope_matrix.h"

#include <algorithm>
#include <cmath>

namespace ogive {

EnvelopeMatrix::EnvelopeMatrix(const std::vector<size_t>& first) : diagonal_(first.size()) {
  size_t stored = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    stored += i - first[i] + 1;
    diagonal_[i] = stored - 1;
  }
  values_.resize(stored);
}

EnvelopeMatrix EnvelopeMatrix::Banded(size_t size, size_t bandwidth) {
  std::vector<size_t> first(size);
  for (size_t i = 0; i < size; ++i) first[i] = i - std::min(i, bandwidth);
  return EnvelopeMatrix(first);
}

std::optional<EnvelopeFactor> EnvelopeFactor::Of(EnvelopeMatrix matrix) {
  for (size_t i = 0; i < matrix.size(); ++i) {
    const size_t first = matrix.first(i);
    // Row i holds L D until the second loop divides by D.
    for (size_t j = first + 1; j < i; ++j) {
      const size_t shared = std::max(first, matrix.first(j));
      matrix(i, j) -= Dot(&matrix(i, shared), &matrix(j, shared), j - shared);
    }
    for (size_t j = first; j < i; ++j) {
      const double multiplier = matrix(i, j) / matrix(j, j);
      matrix(i, i) -= multiplier * matrix(i, j);
      matrix(i, j) = multiplier;
    }
    if (!(matrix(i, i) > 0) || std::isinf(matrix(i, i))) return {};
  }
  return EnvelopeFactor(std::move(matrix));
}

void EnvelopeFactor::Forward(double* rows, size_t width) const {
  for (size_t i = 0; i < size(); ++i) {
    for (size_t j = packed_.first(i); j < i; ++j) {
      AddScaled(-packed_(i, j), rows + j * width, rows + i * width, width);
    }
  }
}

void EnvelopeFactor::Backward(double* rows, size_t width) const {
  for (size_t i = 0; i < size(); ++i) {
    const double reciprocal = 1 / pivot(i);
    for (size_t k = 0; k < width; ++k) rows[i * width + k] *= reciprocal;
  }
  for (size_t i = size(); i-- > 0;) {
    for (size_t j = packed_.first(i); j < i; ++j) {
      AddScaled(-packed_(i, j), rows + i * width, rows + j * width, width);
    }
  }
}

// Takahashi's recurrence. Z = A⁻¹ satisfies Z = L'⁻¹ D⁻¹ + Z (I - L), where the first term is upper
// triangular. So column j of Z follows from later columns, at only the rows that reach column j.
EnvelopeMatrix EnvelopeFactor::SelectedInverse() const {
  EnvelopeMatrix inverse = packed_;
  std::vector<size_t> reaching;
  for (size_t j = size(); j-- > 0;) {
    std::erase_if(reaching, [&](size_t i) { return packed_.first(i) > j; });
    double diagonal = 1 / pivot(j);
    for (const size_t i : reaching) {
      double entry = 0;
      for (const size_t k : reaching)
        entry -= inverse(std::max(i, k), std::min(i, k)) * packed_(k, j);
      inverse(i, j) = entry;
      diagonal -= entry * packed_(i, j);
    }
    inverse(j, j) = diagonal;
    reaching.push_back(j);
  }
  return inverse;
}

}  // namespace ogive
