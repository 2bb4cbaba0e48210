#pragma once

#include "latent/cluster.h"
#include "numeric/simd.h"

namespace ogive {

// out += factor * a * b, entry by entry.
inline void AddProducts(double factor, const double* a, const double* b, double* out, size_t size) {
  size_t i = 0;
  for (; i + 2 <= size; i += 2)
    simd::AddTo(out + i, factor * simd::Load(a + i) * simd::Load(b + i));
  if (i < size) out[i] += factor * a[i] * b[i];
}

// A cluster's log-likelihood as a function of its standard effects, at fixed parameters. One of
// these is reused for cluster after cluster, so that little is allocated.
class Conditional {
 public:
  Conditional(const RowLikelihood& model, const RandomStructure& structure)
      : model_(model), structure_(structure) {}

  // The cluster and parameters must outlive their use here.
  void Bind(const Cluster& cluster, const Vector& parameters);

  // These fill `batch()` with weighted values and derivatives, for one or more copies of the
  // pieces.

  // A copy for each of `count` points, whose effects all pieces share.
  void EvaluateShared(const double* points, size_t count, bool derivatives = true);
  // One copy, with a column of effects for each piece. With a `nudge`, two more for each linear
  // predictor, in which it is moved up and down by that much.
  void EvaluateEach(const Matrix& effects, double nudge = 0);

  const PieceBatch& batch() const { return batch_; }
  double Value(size_t copy) const;

  // The derivative of each piece's linear predictor `channel` in standard effect `effect`.
  const double* Reach(size_t channel, size_t effect) const {
    return reach_.row(channel * effects() + effect);
  }
  // The Hessians of copy `copy`, in two channels.
  const double* Hessian(size_t c, size_t d, size_t copy = 0) const {
    return batch_.hessian.row(PieceBatch::Pairing(c, d)) + copy * size();
  }
  // For the first copy: the change in each channel's derivative when the effects change by `step`.
  void AddResponse(const Matrix& step, Matrix& slopes) const;
  // Turns derivatives in the linear predictors into derivatives in the effects.
  void ToEffectSlopes(const Matrix& slopes, Matrix& out) const;

  size_t size() const { return cluster_->size(); }
  size_t effects() const { return effects_; }
  size_t locations() const { return structure_.channels; }
  const Cluster& cluster() const { return *cluster_; }
  const RandomStructure& structure() const { return structure_; }
  double loading(size_t t) const { return (*parameters_)[structure_.first_loading + t]; }

 private:
  void CopyInputs(size_t copies);
  void Differentiate(bool derivatives = true);

  const RowLikelihood& model_;
  const RandomStructure& structure_;
  size_t effects_ = structure_.effects();
  const Cluster* cluster_ = nullptr;
  const Vector* parameters_ = nullptr;
  bool weighted_ = false;
  Matrix inputs_;
  Matrix reach_;
  PieceBatch batch_;
  mutable Vector shift_;
};

}  // namespace ogive
