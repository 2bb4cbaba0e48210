#pragma once

#include <optional>
#include <vector>

#include "latent/cluster.h"
#include "layers/frailty/frailty_law.h"
#include "layers/frailty/two_class_sum.h"
#include "model/model.h"
#include "response/survival_response.h"

namespace ogive {

// One integral over a frailty. The log-likelihood is the sum of `count` times the log of each.
struct FrailtyTerm {
  // A row whose covariates give the law.
  size_t row() const { return cluster.pieces()[0].row; }

  Cluster cluster;
  size_t unit;
  // A row's weight if it has a frailty of its own. Negative for survival through a late entry.
  double count;
  double events = 0;
  // Whether the law is continuous and, given f, the log-likelihood is a constant plus D f - A e^f.
  // With proportional hazards that holds for censored rows, and for exact times on a smooth
  // baseline.
  bool is_proportional = false;
};

// The rows of a survival model, divided into the units that each have one frailty.
//
// To the layer that evaluates the rows, the frailty is a random intercept whose loading is its
// size. The parameters are the row model's, then the size if it is estimated, then those of the
// law.
struct FrailtyUnits {
  // `shared` is empty or holds the (1 | g) term.
  FrailtyUnits(const ModelParts& base, const std::vector<RandomTerm>& shared, ModelInput& input);

  const GroupingFactor& factor() const { return structure.factors[0]; }
  bool is_shared() const { return !factor().columns.empty(); }
  size_t first_law() const { return structure.first_loading + (fixed_size ? 0 : 1); }
  double Size(const Vector& parameters) const {
    return fixed_size ? *fixed_size : parameters[structure.first_loading];
  }
  // The first row that differs in `value` from the first row of its unit, and that first row.
  std::vector<size_t> Disagreement(const std::function<double(size_t row)>& value) const;

  const RowLikelihood& rows;
  std::string distribution;
  FrailtyKind kind;
  std::optional<double> fixed_size = 1;
  // Empty if no row enters late.
  std::string truncation;
  // Whether every term is.
  bool is_proportional = true;
  RandomStructure structure;
  size_t count;
  // One for each unit, in order. Then, with marginal truncation, one for each that enters late.
  std::vector<FrailtyTerm> terms;
  // A quick way to sum the terms of a binary frailty. It may be null.
  std::unique_ptr<TwoClassSum> two_classes;

 private:
  void AddTerms(Cluster::Selection selection, const SurvivalResponse& response);
};

}  // namespace ogive
