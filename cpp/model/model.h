#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "design/frame.h"
#include "inference/estimates.h"
#include "inference/nesting.h"
#include "inference/unit_scores.h"
#include "likelihood/likelihood.h"
#include "solver/solution.h"

namespace ogive {

// What a model is built from. It outlives the model.
struct ModelInput {
  ModelInput(const Table& table, const Value& given_spec);

  Warnings warnings;
  Options spec;
  Formula formula;
  Frame frame;
  // For a model that must make fits of its own while it is built.
  Monitor monitor;
  // Set after the model is built, if the variance that was chosen is one `by_unit`.
  std::optional<Units> units;
};

// An algorithm that `method` can name.
struct Method {
  std::string name;
  std::function<Solution(const SolverSettings&)> solve;
  // Its own defaults for `tolerance` and `maxIterations`.
  SolverSettings defaults;
};

// A way to standard errors that `variance` can name.
struct VarianceMethod {
  std::string name;
  std::function<std::optional<Covariance>(const Solution&)> estimate;
  // In place of `estimate`, for one made from the scores of rows or clusters. The option `cluster`
  // applies to these, and makes one named "sandwich" the default.
  std::function<std::optional<Covariance>(const Solution&, const Units&)> by_unit;
};

// A model bound to its data. It reads its own options when it is built.
class Model {
 public:
  Model() = default;
  // Likelihoods refer to their model's design.
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  virtual const Likelihood& likelihood() const = 0;
  // Those that apply to the model as specified; the first is the default. By default, Newton's
  // method and the observed information, with "sandwich" and "outer-product" for a `RowLikelihood`.
  virtual std::vector<Method> Methods() const;
  virtual std::vector<VarianceMethod> Variances(const std::string& method) const;

  virtual std::vector<Coefficient> Coefficients(const Vector& parameters) const = 0;
  virtual Nesting DescribeNesting() const = 0;
  // Adds to the fit its `response`, anything else particular to the model, and in `state` whatever
  // its predictor needs. It may warn.
  virtual void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const = 0;
  // The variance of the latent error that the linear predictor shifts, for an intraclass
  // correlation; NaN if it has none. By default, that of the link in the fit's spec.
  virtual Dual ErrorVariance(const Vector& parameters, const Value& fit) const;
  // Whether each slope is the same at every cut or time, in the form that `RaoScoreTests` gives.
  // By default it fails as `bad-option`.
  virtual Value TestParallel(const Solution& solution, ModelInput& input) const;
};

// Appends a coefficient for each column of a design whose parameters start at `first`.
void AppendSlopes(const Coefficient& like, const Encoding& encoding, const Vector& parameters,
                  size_t first, std::vector<Coefficient>& out);

// `Fit.baseline` for the band's parameters, each moved by `shift` into the user's units.
Value ReportBand(std::string_view kind, Value at, size_t count, const Dual& shift,
                 const Estimates& estimates);

}  // namespace ogive
