// GEE2: equations for the means and covariances together. The residuals are those of the outcomes
// and of their products, and the third and fourth moments that weight them come from the quadratic
// exponential family. For binary outcomes that law is found by enumeration, and for Gaussian ones
// it is the normal. Counts have no such law, so they borrow the normal's moments. In each case the
// equations are the score of a working log-likelihood, which is the objective.
#pragma once

#include "families/gee/equations.h"
#include "families/gee/working.h"

namespace ogive {

// The parameters are those of the means, the correlations, and unless binary the log dispersions.
class JointEquations final : public Equations {
 public:
  // Fails unless gee2 applies to the panel.
  explicit JointEquations(const Panel& panel);

  // From the solution of the mean equations.
  Vector Start() const override;
  Working WorkingAt(const Vector& parameters) const;
  Solution Solve(const SolverSettings& settings) const;

 private:
  double Standardise(Block block, const Vector& parameters, Matrix& rows) const override;
  Vector Extend(Vector means) const;
  bool binary() const { return panel().family() == MeanFamily::kBinomial; }
  size_t first_dispersion() const {
    return panel().mean_parameters() + panel().association_parameters();
  }
};

}  // namespace ogive
