#pragma once

#include <optional>

#include "families/survival/hub_likelihood.h"
#include "families/survival/period_model.h"

namespace ogive {

// P(T <= t) = F(alpha(t) + eta), where alpha is a step function.
class StepModel final : public PeriodModel {
 public:
  StepModel(ModelInput& input, const std::vector<Term>& non_parallel,
            std::optional<SurvivalData> given = {});

  const Likelihood& likelihood() const override { return Solvable(*parts().rows, hubs_); }
  ModelParts parts() const override;
  Nesting DescribeNesting() const override { return PeriodNesting("step"); }
  void Report(Fit& fit, Warnings& warnings) const override;

 private:
  std::unique_ptr<RowLikelihood> WithTerms(StepTerms terms) const override {
    return std::make_unique<StepLikelihood>(*likelihood_, std::move(terms));
  }
  StepTerms::Spans Spans() const override { return likelihood_->Spans(); }
  Bend Trend() const override { return StretchBaseline; }
  // At its own time a slope compares cumulative hazards, not hazards.
  std::string StepRatioName() const override {
    return has_proportional_hazards() ? "cumulative hazard ratio" : RatioName();
  }

  void WarnOfCrossing(const Vector& parameters, Warnings& warnings) const;

  std::optional<StepLikelihood> likelihood_;
  std::unique_ptr<HubLikelihood> hubs_;
  // Thresholds that were left out because their jumps are zero.
  size_t left_out_ = 0;
};

}  // namespace ogive
