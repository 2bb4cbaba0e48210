#pragma once

#include <list>

#include "latent/level_integrator.h"
#include "latent/marginal_likelihood.h"

namespace ogive {

// One factor within another. Given a level's outer effects, the inner levels inside it are
// independent, so each outer point takes a product of inner integrals. Derivatives treat the
// points as fixed, which is exact in the limit of many.
class NestedLikelihood final : public MarginalLikelihood {
 public:
  NestedLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                   bool marginal_entry);

  void SetScheme(const Scheme& scheme) override;
  void Forget() const override {
    for (LevelIntegrator& integrator : integrators_) integrator.ForgetModes();
    for (std::vector<Vector>& part : modes_) {
      for (Vector& mode : part) mode.assign(mode.size(), 0);
    }
  }
  // The error of a rough grid adds up over the inner levels.
  double noise() const override {
    if (!scheme_.adaptive) return 0;
    const auto levels = static_cast<double>(structure().factors[1].groups.size());
    return scheme_.points < 5 ? 1e-3 * levels : 1e-3;
  }

 private:
  // The integrals of one part inside one outer level.
  class Outer;

  double Integrate(const Vector& parameters, const Request& request) const override;

  Scheme scheme_;
  Rule outer_rule_;
  Rule inner_rule_;
  // The inner levels inside each outer level.
  RowsByLevel children_;
  // For each part: its integrator, and the last mode of each outer level.
  mutable std::list<LevelIntegrator> integrators_;
  mutable std::vector<std::vector<Vector>> modes_;
};

}  // namespace ogive
