#pragma once

#include <memory>

#include "api/knot_search.h"
#include "model/model.h"

namespace ogive {

// A spec made ready to fit: its model is built and every option has been read and accepted. Calls
// that work on a fitted model and its data, such as tests and profiles, start here too.
class Fitting {
 public:
  Fitting(const Table& table, const Value& spec, const Monitor& monitor);

  ModelInput& input() { return input_; }
  const KnotChoice& knots() const { return knots_; }
  const Model& model() const { return *model_; }
  const SolverSettings& settings() const { return settings_; }

  Solution Solve() const { return method_.solve(settings_); }
  Estimates Estimate(const Solution& solution) const;
  // The `Fit` of the public interface.
  Value Report(Solution solution);

 private:
  KnotChoice knots_;
  ModelInput input_;
  std::unique_ptr<Model> model_;
  Method method_;
  VarianceMethod variance_;
  SolverSettings settings_;
  double level_;
};

}  // namespace ogive
