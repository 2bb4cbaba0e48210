// Sums over a row's missing levels and integrates over its missing numbers.
//
// Given the levels, the numbers' posterior is exactly normal but for a few directions: those of the
// outcome's linear predictors, and those of any later factor's regression. Only those get a fine
// adaptive rule, so that six missing numbers cost little more than one.
#pragma once

#include <map>

#include "layers/missing/completed_row.h"
#include "numeric/dense_algebra.h"
#include "numeric/quadrature.h"

namespace ogive {

class RowQuadrature {
 public:
  static constexpr size_t kFinest = 4;
  static constexpr size_t kMostCompletions = 100000;
  // The points follow each posterior without the gradient knowing.
  static constexpr double kNoise = 1e-3;

  // From 0 to `kFinest`.
  explicit RowQuadrature(size_t fineness = 0) : fineness_(fineness) {}
  size_t fineness() const { return fineness_; }

  // Returns the row's log-likelihood.
  double Complete(CompletedRow& row, Completions& out);

 private:
  void AddPoints(CompletedRow& row, Vector values, Completions& out);
  // Moves the numbers to their posterior mode, and gives the precision there.
  std::optional<Cholesky> FindMode(CompletedRow& row, Vector& values);
  Matrix Precision(const CompletedRow& row) const;
  // Orthonormal rows for the whitened numbers, of which the first `bent` span all that is not
  // normal.
  Matrix Axes(const CompletedRow& row, const Matrix& root, size_t& bent) const;
  const Rule& RuleFor(size_t bent, size_t dimension);

  size_t fineness_;
  std::map<std::pair<size_t, size_t>, Rule> rules_;
  // The row's missing continuous covariates, and the reach of each.
  std::vector<size_t> numbers_;
  std::vector<CompletedRow::Direction> reach_;
};

}  // namespace ogive
