#pragma once

#include <optional>
#include <vector>

#include "latent/cluster.h"
#include "layers/frailty/frailty_classes.h"
#include "layers/frailty/frailty_law.h"
#include "layers/frailty/two_class_sum.h"
#include "model/model.h"
#include "response/survival_response.h"

namespace ogive {

// One integral over a frailty. The log-likelihood is the sum of `count` times the log of each.
struct FrailtyTerm {
  size_t row() const { return first_row; }

  // It has no pieces if its rows were never at risk.
  Cluster cluster;
  size_t unit;
  // Its covariates give the law.
  size_t first_row;
  // A row's weight if it has a frailty of its own. Negative for survival through a late entry.
  double count;
  double events = 0;
  // Whether the law is continuous and, given f, the log-likelihood is a constant plus D f - A e^f.
  // With proportional hazards that holds for censored rows, and for exact times on a smooth
  // baseline.
  bool is_proportional = false;
};

// The rows of a model, divided into the units that each have one frailty.
//
// To the layer that evaluates the rows, the frailty is a random intercept whose loading is its
// size, or one such for each step between classes. The parameters are the row model's, then the
// steps if they are estimated, then the log gaps between classes, then those of v.
struct FrailtyUnits {
  // `shared` is empty or holds the (1 | g) term.
  FrailtyUnits(const ModelParts& base, const std::vector<RandomTerm>& shared, ModelInput& input);

  const GroupingFactor& factor() const { return structure.factors[0]; }
  bool is_shared() const { return !factor().columns.empty(); }
  size_t first_law() const { return structure.first_loading + (fixed_size ? 0 : 2 * classes - 3); }
  // The first step.
  double Size(const Vector& parameters) const {
    return fixed_size ? *fixed_size : parameters[structure.first_loading];
  }
  // Whether the steps are positive.
  bool Admits(const Vector& parameters) const;
  // Adds a start for the steps and gaps to the row model's parameters. The steps sum to `span`.
  void AppendClasses(double span, Vector& parameters) const;
  // A continuous law counts as one step of size one.
  FittedClasses Classes(const Vector& parameters) const;
  // The first row that differs in `value` from the first row of its unit, and that first row.
  std::vector<size_t> Disagreement(const std::function<double(size_t row)>& value) const;

  const RowLikelihood& rows;
  std::string distribution;
  FrailtyKind kind;
  std::optional<double> fixed_size = 1;
  // Two for a continuous law too.
  size_t classes = 2;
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
  void AddTerms(Cluster::Selection selection, const SurvivalResponse* times);
};

}  // namespace ogive
