#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "latent/marginal_likelihood.h"
#include "model/model.h"

namespace ogive {

// Random effects as a layer over any model whose likelihood is a sum over rows.
class MixedModel final : public Layer {
 public:
  using Maximiser = std::function<Solution(Vector start, const SolverSettings&)>;

  MixedModel(ModelPointer conditional, const std::vector<RandomTerm>& terms, ModelInput& input);

  const MarginalLikelihood& likelihood() const override { return *marginal_; }
  Scores ScoresAt(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(Fit& fit, Warnings& warnings) const override;
  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override;

  // The rest is for the algorithms that solve it.
  const RowLikelihood& rows() const { return rows_; }
  const RandomStructure& structure() const { return structure_; }
  const Scheme& scheme() const { return *scheme_; }
  // The fit without random effects, followed by rough loadings.
  Vector Start() const;
  // Maximises with ever finer schemes, until a finer one changes nothing.
  Solution Refine(const Maximiser& maximise, const SolverSettings& settings, Vector start) const;
  // Takes finer schemes until one is good enough to judge an E step of this many draws.
  void SharpenScheme(const Vector& parameters, size_t draws) const;
  Solution Undamp(Solution solution) const;

 private:
  Solution Newton(const SolverSettings& settings) const;
  Vector RoughMaximum(Vector start, const SolverSettings& settings) const;
  void ReportIntegration(Fit& fit, Warnings& warnings) const;

  const RowLikelihood& rows_;
  RandomStructure structure_;
  std::vector<Scheme> schemes_;
  std::unique_ptr<MarginalLikelihood> marginal_;

  // What solving found out, for the report.
  mutable const Scheme* scheme_ = schemes_.data();
  // How much the last refinement moved the log-likelihood.
  mutable double last_change_ = kNaN;
  mutable double log_lik_without_ = kNaN;
};

}  // namespace ogive
