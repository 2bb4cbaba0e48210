#include "families/survival/step_model.h"

#include "algorithms/steps/step_methods.h"
#include "families/survival/step_support.h"

namespace ogive {

StepModel::StepModel(ModelInput& input, LinkPointer link, const std::vector<Term>& non_parallel,
                     SurvivalData data)
    : PeriodModel(input, std::move(link), std::move(data)) {
  const Steps steps = PlaceSteps(input.warnings);
  const bool late_entry = !response().entry.empty();
  StepLayout layout(steps, *this->link(), has_proportional_hazards(), late_entry);
  if (!non_parallel.empty() && !layout.bounds.empty()) {
    Fail(
        kBadOption, "Option \"nonParallel\" needs some event to be known to fall in each period, ",
        "and these intervals overlap too much. Group them with wider \"breaks\", or use strata().");
  }
  const Codes cohorts = late_entry && has_proportional_hazards() ? steps.Cohorts() : Codes();
  SetDesigns(input, non_parallel, cohorts.empty() ? timeline().strata.design_codes() : &cohorts,
             [&](size_t row) { return layout.IsSilent(row); });

  left_out_ = layout.start.size();
  layout = ReduceToSupport(std::move(layout), this->link(), design().matrix, weights());
  left_out_ -= layout.start.size();
  SetSteps(steps, layout.step, layout.threshold);
  likelihood_.emplace(this->link(), std::move(layout), design().matrix, weights());
  SetTerms(input.warnings);
  likelihood_ = StepLikelihood(*likelihood_, terms());
}

const RowLikelihood& StepModel::row_likelihood() const {
  const ThresholdLikelihood* simpler = likelihood_->plain();
  if (simpler != nullptr && response().upper.empty()) return *simpler;
  return *likelihood_;
}

std::vector<Method> StepModel::Methods() const {
  std::vector<Method> methods = Model::Methods();
  const ThresholdLikelihood* plain = likelihood_->plain();
  if (plain != nullptr && response().upper.empty() && MaxAbs(response().entry) == 0) {
    AppendStepMethods(*plain, response().event, methods);
  }
  return methods;
}

void StepModel::WarnOfCrossing(const Vector& parameters, Warnings& warnings) const {
  for (size_t k = 1; k < terms().steps() && !terms().columns.empty(); ++k) {
    const int32_t step = finite_steps()[k];
    const int32_t stratum = timeline().step_strata[step];
    if (finite_steps()[k - 1] + 1 != step || timeline().step_strata[step - 1] != stratum) continue;
    for (size_t row = 0; row < weights().size(); ++row) {
      if (timeline().strata.codes()[row] != stratum ||
          terms().At(k - 1, row, parameters) <= terms().At(k, row, parameters)) {
        continue;
      }
      warnings.Add("crossing",
                   Cat("For some rows the fitted survival rises from time ", StepLabel(k - 1),
                       " to time ", StepLabel(k), ", which is impossible. Put fewer terms in ",
                       "\"nonParallel\", group the times with \"breaks\", or use model ",
                       "\"discrete-hazard\", whose curves always fall."));
      return;
    }
  }
}

void StepModel::Report(const Estimates& estimates, Value& fit, Warnings& warnings) const {
  ReportPeriods("step", estimates, fit);
  WarnOfCrossing(estimates.parameters, warnings);
  if (left_out_ == 0) return;
  if (estimates.parameters.size() > likelihood_->Shape().size()) {
    warnings.Add(
        "method-modified",
        Cat("With so many overlapping intervals, the times at which the baseline jumps were ",
            "chosen before latent effects were added, so the fit may lie a little below its ",
            "maximum. The spline baseline, or \"breaks\", avoids that."));
  }
  // Which jumps are zero depends on the terms, so fits are comparable only if every jump counts.
  const auto more = static_cast<double>(left_out_);
  fit.Set("df", fit["df"].AsNumber() + more).Set("aic", fit["aic"].AsNumber() + 2 * more);
  fit.Set("bic", fit["bic"].AsNumber() + std::log(fit["nobs"].AsNumber()) * more);
}

}  // namespace ogive
