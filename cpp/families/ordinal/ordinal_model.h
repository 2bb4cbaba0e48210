#pragma once

#include "families/ordinal/ordinal_likelihood.h"
#include "likelihood/threshold_likelihood.h"
#include "model/model.h"

namespace ogive {

class OrdinalModel final : public Model {
 public:
  OrdinalModel(ModelInput& input, const OrdinalTerms& terms);

  const RowLikelihood& likelihood() const override;
  ModelParts parts() const override;
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(Fit& fit, Warnings& warnings) const override;
  ScoreTests TestParallel(const Solution& solution, ModelInput& input) const override;
  Alternative Unparallel(const Vector& parameters) const override;

  const BinaryCoding& coding() const { return coding_; }
  // What `slr` maximises: one binary regression on every row's active indicators.
  OrdinalLikelihood Stacked() const;
  // Fails as `too-large` if `user`, which visits every cut in every row, would take too long.
  void RequireFewIndicators(std::string_view user) const;

 private:
  OrdinalLikelihood MakeLikelihood(CutLawPointer law) const;
  Baseline ReportThresholds(const Estimates& estimates) const;
  void WarnOfCrossing(const Vector& parameters, Warnings& warnings) const;
  void WarnOfTies(const Vector& parameters, Warnings& warnings) const;

  ModelInput& input_;
  CategoricalResponse response_;
  LinkPointer link_;
  BinaryCoding coding_;
  OrdinalDesign design_;
  Vector marginal_thresholds_;
  OrdinalLikelihood general_;
  // The tuned likelihood, for a cumulative model with parallel slopes and no scale.
  std::optional<ThresholdLikelihood> plain_;
};

}  // namespace ogive
