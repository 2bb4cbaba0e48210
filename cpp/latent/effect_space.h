#pragma once

#include <optional>
#include <vector>

#include "latent/cluster.h"
#include "numeric/dense_algebra.h"
#include "numeric/sparse_cholesky.h"

namespace ogive {

// How the pieces of a cluster share one vector of standard effects, and the algebra of the effects'
// posterior precision H. Matrices have a column for each piece, and a row for each of a piece's own
// effects or for each pair of them, in the order of `PieceBatch::Pairing`.
class EffectSpace {
 public:
  virtual ~EffectSpace() = default;

  // Each piece's own effects.
  virtual void Spread(const Vector& effects, Matrix& out) const = 0;
  // The transpose: sums the pieces' derivatives for each effect.
  virtual Vector Collect(const Matrix& slopes) const = 0;
  // H is `diagonal` times the identity, plus the pieces' terms. False if not positive definite.
  virtual bool Factor(double diagonal, const Matrix& pairs) = 0;
  virtual Vector Solve(Vector right) const = 0;
  // Whether it holds the factor of an earlier H, which is much cheaper to use than to renew.
  virtual bool has_costly_factor() const { return false; }
};

// Every piece has the same effects. Those in `given` come first and are held fixed.
class SharedEffects final : public EffectSpace {
 public:
  SharedEffects(size_t pieces, Vector given, size_t free)
      : pieces_(pieces), given_(std::move(given)), free_(free) {}

  void Spread(const Vector& effects, Matrix& out) const override;
  Vector Collect(const Matrix& slopes) const override;
  bool Factor(double diagonal, const Matrix& pairs) override;
  Vector Solve(Vector right) const override { return factor_->Solve(std::move(right)); }

  const Cholesky& factor() const { return *factor_; }

 private:
  size_t pieces_;
  Vector given_;
  size_t free_;
  std::optional<Cholesky> factor_;
};

// Each piece has the effects of its own level of each factor, so H is large and sparse.
class CrossedEffects final : public EffectSpace {
 public:
  CrossedEffects(const Cluster& cluster, const RandomStructure& structure);

  size_t size() const { return factor_starts_.back(); }
  // Where a factor's effects begin. They go level by level.
  size_t factor_start(size_t factor) const { return factor_starts_[factor]; }

  void Spread(const Vector& effects, Matrix& out) const override;
  Vector Collect(const Matrix& slopes) const override;
  bool Factor(double diagonal, const Matrix& pairs) override {
    return factor_.Factor(diagonal, pairs.values());
  }
  Vector Solve(Vector right) const override { return factor_.Solve(right); }
  bool has_costly_factor() const override { return factor_.is_factored(); }

  double LogDeterminant() const { return factor_.LogDeterminant(); }
  // For each piece, the part of H⁻¹ for its own effects.
  Matrix SpreadInverse() const;

 private:
  size_t pieces_;
  size_t own_effects_;
  std::vector<size_t> factor_starts_;
  // The place of each piece's effects in the whole vector, effect by effect.
  std::vector<int> places_;
  SparseCholesky factor_;
};

}  // namespace ogive
