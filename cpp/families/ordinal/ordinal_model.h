#pragma once

#include "families/categorical_model.h"
#include "families/ordinal/ordinal_likelihood.h"
#include "likelihood/threshold_likelihood.h"

namespace ogive {

// ordinal_model.cpp builds and reports it; ordinal_methods.cpp has its estimators and tests.
class OrdinalModel final : public CategoricalModel {
 public:
  OrdinalModel(ModelInput& input, LinkPointer link, const OrdinalTerms& terms);

  std::vector<Method> Methods() const override;
  std::vector<VarianceMethod> Variances(const std::string& method) const override;
  Value TestParallel(const Solution& solution, ModelInput& input) const override;

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(const Estimates& estimates, Value& fit, Warnings& warnings) const override;

  const OrdinalDesign& design() const { return design_; }

 private:
  const CategoricalLikelihood& categorical() const override { return general_; }
  const RowLikelihood& unpenalised() const override;
  std::string ObstacleToFirth() const override;

  OrdinalLikelihood MakeLikelihood(LawPointer law) const;
  // What `slr` maximises: one binary regression on every row's active indicators.
  OrdinalLikelihood Stacked() const;
  // Fails as `too-large` if `user`, which visits every cut in every row, would take too long.
  void RequireFewIndicators(std::string_view user) const;

  bool lists_thresholds() const { return design_.cuts < Levels::kMostListed; }
  Dual Threshold(size_t cut, const Vector& parameters) const;
  Value ReportThresholds(const Estimates& estimates) const;
  void WarnOfCrossing(const Vector& parameters, Warnings& warnings) const;
  void WarnOfTies(const Vector& parameters, Warnings& warnings) const;
  // An option that is text, or else empty.
  std::string Given(std::string_view key) const;

  ModelInput& input_;
  LinkPointer link_;
  BinaryCoding coding_;
  OrdinalDesign design_;
  Vector marginal_thresholds_;
  OrdinalLikelihood general_;
  // The tuned likelihood, for a cumulative model with parallel slopes and no scale.
  std::optional<ThresholdLikelihood> plain_;
};

}  // namespace ogive
