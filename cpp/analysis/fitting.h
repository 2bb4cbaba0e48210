#pragma once

#include <optional>

#include "analysis/knot_search.h"
#include "model/model.h"

namespace ogive {

// Fails only for what no rows could mend.
Description DescribeHopefully(const Spec& spec);

// All that a fit learnt from its rows apart from its estimates: levels, knots and scaling.
struct Frozen {
  Spec spec;
  std::vector<Encoding> encodings;
  std::vector<PredictorSummary> predictors;
};

// A spec made ready to fit: its model is built and every option has been accepted. Calls that work
// on a fitted model and its data, such as tests and profiles, start here too.
class Fitting {
 public:
  Fitting(const Table& table, const Spec& spec, const Monitor& monitor);
  // The same model, with coefficients that mean the same, for other rows or with other weights. The
  // table must outlive this.
  Fitting(const Table& table, const Frozen& frozen, const std::optional<Weights>& weights,
          const Monitor& monitor);

  ModelInput& input() { return input_; }
  const Model& model() const { return *model_; }
  // With the knots of every s() written out, and no default filled in.
  const Spec& stated() const { return knots_.spec(); }
  // Fails unless the model offers a call, such as "profile".
  void Require(const std::string& call) const;

  Solution Solve() const { return model_->Solve(settings_); }
  // `pool` may replace the estimates before anything is made from them.
  Fit Report(Solution solution, const std::function<void(Fit&)>& pool = {});
  Fit Run() { return Report(Solve()); }
  Frozen Freeze();

 private:
  void Build();
  bool WouldFirthHelp() const;

  KnotChoice knots_;
  Description description_;
  ModelInput input_;
  ModelPointer model_;
  SolverSettings settings_;
};

}  // namespace ogive
