#pragma once

#include "families/survival/step_terms.h"
#include "families/survival/steps.h"
#include "families/survival/survival_model.h"
#include "families/survival/trend_test.h"

namespace ogive {

// What the step and discrete hazard models share: an intercept at each step, and there a slope for
// each column of the non-parallel terms.
class PeriodModel : public SurvivalModel {
 public:
  std::vector<Coefficient> Coefficients(const Vector& parameters) const override;
  // With a slope at every step where steps have events enough for that, and otherwise for a trend.
  Alternative Unparallel(const Vector& parameters) const override;
  ScoreTests TestParallel(const Solution& solution, ModelInput& /*input*/) const override {
    return TestAgainst(Unparallel(solution.parameters));
  }

 protected:
  using SurvivalModel::SurvivalModel;

  // The likelihood of the same rows with other terms at each step.
  virtual std::unique_ptr<RowLikelihood> WithTerms(StepTerms terms) const = 0;
  virtual StepTerms::Spans Spans() const = 0;
  // The alternative of the trend test.
  virtual Bend Trend() const = 0;
  // What exp() of a slope at one step is called.
  virtual std::string StepRatioName() const = 0;

  // A constructor calls these in this order. `step` lists those of the `Steps` that the baseline
  // has, and `threshold` numbers them, with kInfiniteStep for those that have no parameters.
  Steps PlaceSteps(Warnings& warnings) const;
  void SetDesigns(ModelInput& input, const std::vector<Term>& non_parallel, const Codes* groups,
                  const std::function<bool(size_t)>& silent);
  void SetSteps(const Steps& steps, const Codes& step, const Codes& threshold);
  void SetTerms(Warnings& warnings);

  Nesting PeriodNesting(std::string baseline) const;
  void ReportPeriods(const std::string& kind, Fit& fit) const;

  const StepTerms& terms() const { return terms_; }
  // For each threshold, its step in the timeline.
  const Codes& finite_steps() const { return finite_steps_; }
  // "3", or "sex=f, 3".
  std::string StepLabel(size_t threshold) const;

 private:
  Design varying_;
  StepTerms terms_;
  Codes finite_steps_;
  Vector infinite_steps_;
  double fewest_events_ = kInfinity;
};

}  // namespace ogive
