#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/value.h"
#include "design/predictor_summary.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "model/fit_parts.h"
#include "model/spec.h"
#include "model/traits.h"
#include "response/response_summary.h"
#include "solver/solution.h"

namespace ogive {

// The result of fitting. bindings/types/fit.ts says what each member means, and api/fit_json.h
// converts it. A fit that was read back has only what `compare` and its law need.
struct Fit {
  // Predictions may rest on more than the likelihood's parameters, as on a Cox model's baseline.
  const Estimates& predictive() const { return extended ? *extended : estimates; }

  double aic() const { return 2 * df - 2 * log_lik; }
  double bic() const { return std::log(nobs) * df - 2 * log_lik; }

  Spec spec;
  Traits traits;
  double log_lik = kNaN;
  double df = 0;
  double nobs = 0;
  size_t rows_given = 0;
  size_t rows_used = 0;
  std::optional<size_t> rows_in_subset;
  // Equal between two fits to one table when they left out the same rows.
  std::string dropped_rows;
  bool converged = false;
  int iterations = 0;
  Vector trace;
  std::vector<Vector> inner_trace;
  Warnings warnings;
  std::vector<WaldRow> coefficients;
  std::vector<PredictorSummary> predictors;
  ResponseSummary response;
  std::optional<double> clusters;
  std::optional<SurveySummary> survey;
  std::optional<MonteCarloError> monte_carlo;
  std::vector<Smooth> smooths;
  std::optional<KnotSearch> knot_search;

  // What some families and layers add.
  std::optional<double> events;
  std::optional<CompetingEvents> competing;
  std::optional<Censoring> censoring;
  std::optional<Baseline> baseline;
  std::optional<Estimate> cured;
  std::optional<double> qic;
  std::optional<WorkingCovariance> working;
  std::vector<RandomEffects> random;
  std::optional<Integration> quadrature;
  std::optional<ChiSquareTest> random_test;
  std::optional<FrailtySummary> frailty;
  std::optional<SerialSummary> serial;
  std::vector<ModelledCovariate> missing;
  std::optional<Imputation> imputation;

  // In internal units.
  Estimates estimates;
  std::optional<Estimates> extended;
  // For each coefficient, its gradient in those. Empty in a fit that was saved without them.
  std::vector<SparseVector> gradients;
  Nesting nesting;
  // Whatever else the model saves for its law, such as the encoding of each design.
  Value state = Value::Record({});
};

}  // namespace ogive
