#pragma once

#include <optional>

#include "families/survival/log_time_baseline.h"
#include "families/survival/smooth_likelihood.h"
#include "families/survival/spline_baseline.h"
#include "families/survival/spline_choice.h"
#include "families/survival/survival_model.h"
#include "families/survival/trend_test.h"
#include "families/survival/varying_likelihood.h"

namespace ogive {

// P(T <= t) = F(alpha(t) + eta), where alpha is a spline or linear in log(t).
class SmoothModel final : public SurvivalModel {
 public:
  SmoothModel(ModelInput& input, const std::vector<Term>& non_parallel,
              std::optional<SurvivalData> given = {});

  const Likelihood& likelihood() const override { return rows(); }
  ModelParts parts() const override {
    return {.rows = &rows(),
            .location = &design().encoding,
            .times = &response(),
            .has_densities = true};
  }
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  Nesting DescribeNesting() const override;
  void Report(Fit& fit, Warnings& warnings) const override;
  void Freeze(Spec& spec) const override;
  Alternative Unparallel(const Vector& parameters) const override;
  ScoreTests TestParallel(const Solution& solution, ModelInput& /*input*/) const override {
    return TestAgainst(Unparallel(solution.parameters));
  }

  // Null for a parametric baseline.
  const SplineBaseline* spline() const { return spline_ ? &*spline_ : nullptr; }

 private:
  const RowLikelihood& rows() const;
  void CheckTimes(ModelInput& input) const;
  SplineBaseline MakeSpline(const SplineShape& shape) const;
  SmoothLikelihood MakeLikelihood(const SmoothBaseline& baseline) const;
  const SmoothBaseline& baseline() const;
  // What centring the covariates takes out of alpha.
  Dual UserShift(const Vector& parameters) const;
  bool WarnOfEarlyGroups(Warnings& warnings) const;
  void WarnOfPoorKnots(Vector parameters, Warnings& warnings) const;
  FittedSpline ReportSpline(const Vector& parameters, Warnings& warnings) const;

  bool is_parallel_;
  std::optional<LogTimeBaseline> log_time_;
  std::optional<SplineChoice> choice_;
  std::optional<SplineBaseline> spline_;
  std::optional<SmoothLikelihood> likelihood_;
  // With `nonParallel`.
  std::optional<TimeSlopes> slopes_;
  std::optional<VaryingLikelihood> varying_;
};

}  // namespace ogive
