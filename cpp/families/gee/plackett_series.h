// With one odds ratio for all pairs, the covariance of two indicators is the product of their
// variances and a smooth function of their means. Interpolating that function at a few Chebyshev
// points writes it as u' C v, to rounding error. A cluster's covariance is then block diagonal plus
// a term of low rank, and all work on it is linear in its size.
#pragma once

#include "families/gee/panel.h"
#include "numeric/interpolation.h"

namespace ogive {

class PlackettSeries {
 public:
  // How many points this odds ratio needs.
  static size_t RankFor(double odds_ratio);
  // Whether the series is quicker than taking each pair of a block's components.
  static bool Suits(double odds_ratio, size_t components) {
    return 2 * RankFor(odds_ratio) < components;
  }

  explicit PlackettSeries(double odds_ratio);

  // The sum of `PlackettCovariance` over all pairs of components that belong to different copies of
  // observations. Each observation has `cuts` of them.
  Taylor SumOverPairs(Block block, const Component* components, size_t cuts) const;

  // Replaces `rows` by L⁻¹ times them, where L L' is the block's `OrdinalCovariance`. False if that
  // is not positive definite.
  bool Whiten(Block block, const Component* components, size_t cuts, Matrix& rows) const;

 private:
  size_t rank() const { return points_.size(); }
  // Writes u.
  void Expand(const Component& component, double* out) const;
  Taylor Form(const Vector& u) const;

  double odds_ratio_;
  Interpolation points_;
  // C, and its slope in the log odds ratio.
  Matrix values_;
  Matrix slopes_;
};

}  // namespace ogive
