#pragma once

#include <span>
#include <vector>

#include "latent/random_structure.h"
#include "likelihood/piece_batch.h"
#include "likelihood/row_likelihood.h"

namespace ogive {

// The pieces of some rows that share random effects, laid out for evaluation at many points.
//
// Quantities that vary by piece are matrices with a column for each piece. Derivatives in the
// parameters are local vectors: they hold only the parameters that these rows touch, and then
// every loading.
class Cluster {
 public:
  // Which pieces to take. A late entry divides by survival up to then, and with random effects
  // that may be averaged over the effects on its own.
  enum class Selection { kAll, kWithoutEntry, kEntrySurvival };

  Cluster(const RowLikelihood& model, const RandomStructure& structure,
          std::span<const int32_t> rows, Selection selection);

  size_t size() const { return pieces_.size(); }
  size_t channels() const { return constants_.rows(); }
  const std::vector<PieceId>& pieces() const { return pieces_; }
  const Vector& weights() const { return weights_; }
  // The random design, with a row for each of its columns.
  const Matrix& design() const { return design_; }
  // For each local parameter its place among all, in increasing order.
  const std::vector<size_t>& parameters() const { return parameters_; }

  // For a weighted row that stands for many clusters of one.
  void DivideWeights(double divisor) {
    for (double& weight : weights_) weight /= divisor;
  }

  // The channels at these parameters, or without `constants`, their change along this direction.
  void Project(const Vector& parameters, bool constants, Matrix& out) const;
  // The chain rule from channels to the row model's parameters. It reads `slopes` from column
  // `first`, and adds to a local vector.
  void AddPulledBack(const Matrix& slopes, size_t first, double* local) const;
  // Adds `scale` times the same for second derivatives, given by pairs of channels.
  void AddCurvature(double scale, const Matrix& hessians, BorderedMatrix& total) const;

 private:
  std::span<const SparseEntry> Weights(size_t piece, size_t channel) const {
    const size_t* start = &starts_[piece * channels() + channel];
    return {entries_.data() + start[0], start[1] - start[0]};
  }
  void Localise(const RandomStructure& structure);
  // Calls `add(j, k, value)` with the terms of a local matrix A, where A + A' is the curvature.
  template <class Add>
  void ForEachCurvature(double scale, const Matrix& hessians, Add add) const;

  std::vector<PieceId> pieces_;
  Vector weights_;
  Matrix constants_;
  Matrix design_;
  std::vector<size_t> parameters_;
  // Each channel's weights on local parameters, piece by piece.
  SparseVector entries_;
  std::vector<size_t> starts_;
};

// The rows of each level, one level after another.
class RowsByLevel {
 public:
  RowsByLevel(const Codes& codes, size_t levels);

  size_t size() const { return starts_.size() - 1; }
  std::span<const int32_t> operator[](size_t level) const {
    return {rows_.data() + starts_[level], starts_[level + 1] - starts_[level]};
  }

 private:
  std::vector<size_t> starts_;
  Codes rows_;
};

}  // namespace ogive
