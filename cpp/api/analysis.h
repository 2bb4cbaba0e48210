// What the calls that fit a model and then study it share.
#pragma once

#include "api/fitting.h"
#include "inference/restraint.h"

namespace ogive {

class Analysis {
 public:
  Analysis(const Table& table, const Value& spec, const Monitor& monitor);

  Fitting& fitting() { return fitting_; }
  Frame& frame() { return fitting_.input().frame; }
  // The fit's own come first.
  Warnings& warnings() { return fitting_.input().warnings; }
  const Value& fit() const { return fit_; }
  const Estimates& estimates() const { return estimates_; }
  const std::vector<Coefficient>& coefficients() const { return coefficients_; }
  double level() const { return fit_["level"].AsNumber(); }

  // Whether ratios of the likelihood can be trusted. Sandwich errors say that they cannot.
  bool trusts_likelihood() const;
  Surface surface() const;

 private:
  Fitting fitting_;
  Value fit_;
  Estimates estimates_;
  std::vector<Coefficient> coefficients_;
};

}  // namespace ogive
