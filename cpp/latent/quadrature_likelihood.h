#pragma once

#include <list>

#include "latent/level_integrator.h"
#include "latent/marginal_likelihood.h"

namespace ogive {

// One grouping factor: a sum over its levels, each integrated on its own.
class QuadratureLikelihood final : public MarginalLikelihood {
 public:
  QuadratureLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                       bool marginal_entry);

  void SetScheme(const Scheme& scheme) override;
  void Forget() const override {
    for (LevelIntegrator& integrator : integrators_) integrator.ForgetModes();
  }
  double damping() const override {
    return scheme_.samples > 0 ? 1 : MarginalLikelihood::damping();
  }
  // A uniform law's points are adapted without the gradient knowing.
  double noise() const override {
    return rows().noise() + (scheme_.uniform && scheme_.adaptive ? 1e-4 : 0);
  }

 private:
  double Integrate(const Vector& parameters, const Request& request) const override;
  double IntegrateLevel(LevelIntegrator& integrator, size_t level, double sign,
                        const Request& request) const;
  const Rule& RuleFor(size_t level) const;

  Scheme scheme_;
  Rule rule_;
  // For the information, where `rule_` has too few points to give a variance. Else empty.
  Rule finer_rule_;
  mutable Rule mirrored_rule_;
  // One for each part.
  mutable std::list<LevelIntegrator> integrators_;
};

}  // namespace ogive
