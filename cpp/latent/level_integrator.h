#pragma once

#include <optional>
#include <vector>

#include "latent/cluster_integral.h"
#include "latent/posterior_mode.h"
#include "latent/scheme.h"

namespace ogive {

// Integrates over the effects of the innermost grouping factor, one level at a time: `Bind` a
// level, `Adapt` to its posterior, then `Integrate`.
class LevelIntegrator {
 public:
  LevelIntegrator(const RowLikelihood& rows, const RandomStructure& structure,
                  Cluster::Selection selection);

  size_t levels() const { return members_.size(); }
  // False if the level has none of the selected pieces, and so contributes nothing.
  bool Bind(size_t level, const Vector& parameters);
  // Finds the posterior mode, if the scheme wants it, with the outer factor's effects `given`.
  // False if the level is impossible.
  bool Adapt(const Scheme& scheme, const Vector& given);
  // Where `Adapt` put the points.
  struct Placement {
    Vector mode;
    Matrix root;
  };
  void Keep(Placement& placement) const { placement = {modes_[level_], root_}; }
  // In place of `Adapt`, for the same level, parameters and outer effects.
  void Restore(const Placement& placement, const Vector& given);
  // The standard rule, moved to the level.
  const Rule& Place(const Scheme& scheme, const Rule& standard);
  double Integrate(const Scheme& scheme, const Rule& standard, Depth depth);
  // The gradient of the last integral, allowing for how its points move with the parameters. For
  // an adapted normal rule and no outer factor. That movement is ignored where the integral's
  // derivatives in the mode and its precision are below `negligible`.
  Vector ExactGradient(const Rule& standard, double negligible);
  void ForgetModes() {
    for (Vector& mode : modes_) mode.assign(mode.size(), 0);
  }

  const Conditional& conditional() const { return conditional_; }
  ClusterIntegral& integral() { return integral_; }
  const Rule& points() const { return points_; }
  // H⁻¹ at the mode.
  Matrix ModeCovariance() const { return space_->factor().Inverse(); }

 private:
  const RowLikelihood& rows_;
  const RandomStructure& structure_;
  Cluster::Selection selection_;
  RowsByLevel members_;
  // Clusters are kept between evaluations, unless rows have so many pieces that this would be the
  // person-period matrix. Then only the one in use is.
  std::vector<std::optional<Cluster>> clusters_;
  // Each search starts from the last mode found.
  std::vector<Vector> modes_;

  size_t level_ = 0;
  Vector given_;
  Conditional conditional_;
  std::optional<SharedEffects> space_;
  PosteriorMode mode_finder_;
  Matrix root_;
  Rule points_;
  ClusterIntegral integral_;
  Matrix in_precision_;
};

}  // namespace ogive
