// What the calls that fit a model and then study it share.
#pragma once

#include <vector>

#include "analysis/fitting.h"
#include "inference/restraint.h"

namespace ogive {

// The model must outlive the result.
Surface SurfaceOf(const Model& model);

class Analysis {
 public:
  // Fails before fitting unless the model offers `call`, if that is given.
  Analysis(const Table& table, const Spec& spec, const Monitor& monitor,
           const std::string& call = "");

  Fitting& fitting() { return fitting_; }
  Frame& frame() { return fitting_.input().frame; }
  // The fit's own come first.
  Warnings& warnings() { return fitting_.input().warnings; }
  const Fit& fit() const { return fit_; }
  const Estimates& estimates() const { return fit_.estimates; }
  const std::vector<Coefficient>& coefficients() const { return coefficients_; }

  bool trusts_likelihood() const { return fit_.traits.has_likelihood_ratio(); }
  Surface surface() const { return SurfaceOf(fitting_.model()); }

 private:
  Fitting fitting_;
  Fit fit_;
  std::vector<Coefficient> coefficients_;
};

}  // namespace ogive
