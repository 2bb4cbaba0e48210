#pragma once

#include <list>

#include "latent/marginal_likelihood.h"
#include "latent/posterior_mode.h"

namespace ogive {

// Several factors by Laplace's approximation, h(mode) - log det(H) / 2. All rows form one cluster
// whose effects, those of every level of every factor, have a sparse H.
class CrossedLikelihood final : public MarginalLikelihood {
 public:
  CrossedLikelihood(const RowLikelihood& rows, const RandomStructure& structure,
                    bool marginal_entry);

  bool has_independent_clusters() const override { return false; }
  void SetScheme(const Scheme& /*scheme*/) override {}
  void Forget() const override {
    for (Integral& integral : integrals_) integral.mode.assign(integral.mode.size(), 0);
  }

 private:
  struct Integral {
    Integral(const RowLikelihood& rows, const RandomStructure& structure, const Codes& all,
             const Part& part)
        : sign(part.sign),
          cluster(rows, structure, all, part.selection),
          space(cluster, structure),
          conditional(rows, structure),
          mode(space.size()) {}

    double sign;
    Cluster cluster;
    CrossedEffects space;
    Conditional conditional;
    Vector mode;
  };

  double Integrate(const Vector& parameters, const Request& request) const override;
  // The analytic information leaves out the curvature of log det(H), which matters for loadings.
  size_t FirstDifferenced() const override { return structure().first_loading; }
  void AddInformation(const Integral& integral, InformationBuilder& builder) const;
  void AddPosteriors(const Integral& integral, const Matrix& inverse,
                     std::vector<Posterior>& posteriors) const;

  mutable std::list<Integral> integrals_;
  mutable PosteriorMode mode_finder_;
};

}  // namespace ogive
