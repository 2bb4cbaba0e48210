#pragma once

#include <memory>
#include <vector>

#include "latent/marginal_likelihood.h"
#include "model/model.h"

namespace ogive {

// Random effects as a layer over any model whose likelihood is a `RowLikelihood`.
class MixedModel final : public Model {
 public:
  using Maximiser = std::function<Solution(Vector start, const SolverSettings&)>;

  MixedModel(std::unique_ptr<Model> base, const RowLikelihood& rows,
             const std::vector<RandomTerm>& terms, ModelInput& input);

  const Likelihood& likelihood() const override { return *marginal_; }
  std::vector<Method> Methods() const override;
  std::vector<VarianceMethod> Variances(const std::string& method) const override;
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    return base_->Coefficients(parameters);
  }
  Nesting DescribeNesting() const override;
  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override;

 private:
  // The fit without random effects, followed by rough loadings.
  Vector Start() const;
  // Maximises with ever finer schemes, until a finer one changes nothing.
  Solution Refine(const Maximiser& maximise, const SolverSettings& settings) const;
  Solution Newton(const SolverSettings& settings) const;
  Solution Undamp(Solution solution) const;
  UnitScores Scores(const Vector& parameters, const Units& units, Units& as_clusters) const;
  void ReportIntegration(Value& fit, Warnings& warnings) const;

  // In mixed_monte_carlo.cpp.
  void AddMonteCarloMethod(std::vector<Method>& methods) const;
  void AddMonteCarloVariances(const std::string& method,
                              std::vector<VarianceMethod>& variances) const;
  Solution SolveByMonteCarlo(const SolverSettings& settings) const;
  void SharpenScheme(const Vector& parameters, size_t draws) const;

  std::unique_ptr<Model> base_;
  const RowLikelihood& rows_;
  bool uniform_;
  RandomStructure structure_;
  std::vector<Scheme> schemes_;
  std::unique_ptr<MarginalLikelihood> marginal_;
  // Empty if the model has none.
  std::string monte_carlo_method_;

  // What solving found out, for the report.
  mutable const Scheme* scheme_ = schemes_.data();
  // How much the last refinement moved the log-likelihood.
  mutable double last_change_ = kNaN;
  mutable double log_lik_without_ = kNaN;
};

}  // namespace ogive
