#pragma once

#include "families/gee/equations.h"
#include "families/gee/plackett_series.h"
#include "families/gee/working.h"

namespace ogive {

// Liang and Zeger's equations for the means, with the working covariance held fixed. The objective
// is the quasi-likelihood under independence, so only then are the equations its gradient.
class MeanEquations final : public Equations {
 public:
  MeanEquations(const Panel& panel, Working working)
      : Equations(panel, panel.mean_parameters()), working_(std::move(working)) {}

  // With the working covariance estimated at these parameters. Sets the derivatives there, and
  // `objective`, which is -Inf if the parameters are impossible. Unless `associated`, only the
  // dispersions are estimated.
  static MeanEquations At(const Panel& panel, const Vector& parameters, Derivatives& derivatives,
                          double& objective, bool associated);

  Vector Start() const override;
  const Working& working() const { return working_; }

 private:
  double Standardise(Block block, const Vector& parameters, Matrix& rows) const override;
  Matrix OrdinalCovariance(Block block) const;
  bool WhitenOrdinal(Block block, Matrix& rows) const;
  bool Decorrelate(Block block, Matrix& rows) const;

  Working working_;
  // Work space: those of the block in hand.
  mutable std::vector<Component> components_;
  // For the working odds ratio, once some block has needed it.
  mutable std::optional<PlackettSeries> series_;
};

// Alternates a step of Fisher scoring with a new working covariance, from the fit under
// independence. The trace is of the quasi-likelihood, and there is no log-likelihood.
Solution SolveMeanEquations(const Panel& panel, const SolverSettings& settings,
                            bool associated = true, Vector start = {});

}  // namespace ogive
