// The contract of a model that is bound to its data. With its description (description.h) and its
// fitted law (law.h), this is all that the features in cpp/analysis know of it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "design/design.h"
#include "design/frame.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "inference/score_test.h"
#include "inference/unit_scores.h"
#include "likelihood/likelihood.h"
#include "likelihood/penalised.h"
#include "model/description.h"
#include "model/fit.h"
#include "solver/solution.h"

namespace ogive {

class CategoricalLikelihood;
class RowLikelihood;
class ThresholdLikelihood;
struct SurvivalResponse;

// What a model is built from. It outlives the model.
struct ModelInput {
  // `weights` has one for each row of the table, and replaces the spec's.
  ModelInput(const Table& table, const Description& described, Monitor given_monitor,
             DesignMemory memory = {}, const std::optional<Weights>& weights = {});

  // Of a model that has one.
  LinkChoice link() const { return spec.link.value_or(LinkChoice()); }

  Spec spec;
  Traits traits;
  // A model says here what its rows turned out to hold.
  Outline::Facts facts;
  Warnings warnings;
  DesignMemory designs;
  Formula formula;
  Frame frame;
  // For a model that must make fits of its own while it is built.
  Monitor monitor;
  // Set after the model is built, if its variance is made from scores.
  std::optional<Units> units;
};

// What layers and algorithms can build on. Whatever the model lacks is null.
struct ModelParts {
  // Its likelihood, as a sum over rows.
  const RowLikelihood* rows = nullptr;
  // The same, if every row is F(upper + sign * eta) - F(lower + sign * eta).
  const ThresholdLikelihood* thresholds = nullptr;
  // The same, with the probability of the categories that a row did not have.
  const CategoricalLikelihood* categories = nullptr;
  // The design of its linear predictor.
  const Encoding* location = nullptr;
  const SurvivalResponse* times = nullptr;
  // Whether an exact time contributes a density, and not the chance of a step.
  bool has_densities = false;
  // Whether each piece is a binary trial in one period, and each period has its own parameters.
  bool has_trials = false;
  // About the spread of the errors, where the linear predictor is in the outcome's units.
  double unit = 1;
  // A name for each linear predictor of a row, if it has one for each category.
  Strings channels;
  // The design of the channel after the linear predictors, if it may share their covariates.
  const Encoding* second = nullptr;
  // Marks the rows whose likelihood is an average over unknown covariates, and so has lost any
  // closed form in its linear predictor. Empty if there are none.
  std::vector<bool> averaged;
};

// A way to the estimates: the model's own, or a published one that `method` names.
struct Algorithm {
  std::function<Solution(const SolverSettings&)> solve;
  // Its own defaults for `tolerance`, `maxIterations` and `accelerate`.
  SolverSettings defaults;
  // If it treats some data as missing: the information of the complete data, less the variance of
  // their score (Louis, 1982).
  std::function<Derivatives(const Vector& parameters)> louis;
  // If it can impute them: Rubin's covariance over imputations.
  std::function<std::optional<Covariance>(const Solution&)> imputed;
  // If it solves equations other than the model's own.
  std::function<Scores(const Vector& parameters)> scores;
};

// Parameters that follow from the model's own, such as a Cox model's baseline, and then those.
struct Extension {
  // With the covariance that the model implies.
  Estimates estimates;
  // Set if they were asked for.
  std::optional<Scores> scores;
};

// The larger model that a test of parallel slopes has in view.
struct Alternative {
  std::unique_ptr<RowLikelihood> rows;
  // The smaller model's estimates, as parameters of this one.
  Vector restricted;
  std::vector<TestedTerm> terms;
  // Whether a slope may only follow a trend, and not differ freely.
  bool is_trend = false;
};

class Model {
 public:
  Model();
  // Likelihoods refer to their model's design.
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  virtual const Likelihood& likelihood() const = 0;
  virtual ModelParts parts() const = 0;

  // By default, Newton's method.
  const Algorithm& algorithm() const { return algorithm_; }
  void Use(Algorithm algorithm) { algorithm_ = std::move(algorithm); }
  // From the model's own start, by its algorithm. `Fitting` solves for other rows or weights.
  Solution Solve(const SolverSettings& settings) const { return algorithm_.solve(settings); }
  // From a given start, less a penalty if there is one. Call `Solve` first: it settles how finely
  // any integral is taken.
  virtual Solution SolveFrom(Vector start, const Penalty& penalty,
                             const SolverSettings& settings) const;

  // The gradient of each independent unit. By default, of each row of `parts().rows`. The
  // parameters must outlive the result.
  virtual Scores ScoresAt(const Vector& parameters) const;
  // The inverse of the information: by default, of the one that the solver ended with.
  virtual std::optional<Covariance> Bread(const Solution& solution) const;
  virtual std::optional<Extension> Extend(const Solution& solution, bool with_scores) const;

  virtual std::vector<Coefficient> Coefficients(const Vector& parameters) const = 0;
  virtual Nesting DescribeNesting() const = 0;
  // Adds to the fit its `response`, anything else particular to the model, and in `state` whatever
  // its law needs. It may warn.
  virtual void Report(Fit& fit, Warnings& warnings) const = 0;
  // Writes into the spec whatever it chose from the data, apart from its designs: a spline's knots.
  virtual void Freeze(Spec& /*spec*/) const {}

  // The variance of the latent error that the linear predictor shifts, for an intraclass
  // correlation; NaN if it has none. By default, that of the spec's link.
  virtual Dual ErrorVariance(const Vector& parameters, const Spec& spec) const;
  // Whether each slope is the same at every cut or time. For a model that offers "testParallel".
  virtual ScoreTests TestParallel(const Solution& solution, ModelInput& input) const;
  // What a layer needs to make that test. By default, it has no rows.
  virtual Alternative Unparallel(const Vector& /*parameters*/) const { return {}; }

 private:
  Algorithm algorithm_;
};

using ModelPointer = std::unique_ptr<Model>;
using ModelMaker = std::function<ModelPointer(ModelInput&)>;

// A layer takes a model and is a model. This passes on whatever a layer does not change.
class Layer : public Model {
 public:
  explicit Layer(ModelPointer inner) : inner_(std::move(inner)) {}

  // A layer's likelihood is no longer its model's sum over rows.
  ModelParts parts() const override { return {}; }
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    return inner_->Coefficients(parameters);
  }
  Nesting DescribeNesting() const override { return inner_->DescribeNesting(); }
  void Report(Fit& fit, Warnings& warnings) const override { inner_->Report(fit, warnings); }
  void Freeze(Spec& spec) const override { inner_->Freeze(spec); }
  Dual ErrorVariance(const Vector& parameters, const Spec& spec) const override {
    return inner_->ErrorVariance(parameters, spec);
  }

 protected:
  const Model& inner() const { return *inner_; }

 private:
  ModelPointer inner_;
};

// Appends a coefficient for each column of a design whose parameters start at `first`.
void AppendSlopes(const Coefficient& like, const Encoding& encoding, const Vector& parameters,
                  size_t first, std::vector<Coefficient>& out);

// The band's parameters as a baseline, each moved by `shift` into the user's units.
Baseline ReportBand(std::string kind, Headings at, const Dual& shift, const Estimates& estimates);

}  // namespace ogive
