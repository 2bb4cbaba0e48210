#include "families/survival/step_model.h"

#include "design/non_parallel.h"
#include "families/survival/step_support.h"
#include "families/survival/survival.h"

namespace ogive {
namespace {

constexpr size_t kMostCureBounds = 1000;

}  // namespace

StepModel::StepModel(ModelInput& input, const std::vector<Term>& non_parallel,
                     std::optional<SurvivalData> given)
    : PeriodModel(input, std::move(given)) {
  const Steps steps = PlaceSteps(input.warnings);
  const bool late_entry = !response().entry.empty();
  StepLayout layout(steps, *link(), has_proportional_hazards(), late_entry);
  if (!non_parallel.empty() && !layout.bounds.empty()) {
    Fail(
        kBadOption, "Option \"nonParallel\" needs some event to be known to fall in each period, ",
        "and these intervals overlap too much. Group them with wider \"breaks\", or use strata().");
  }
  const Codes cohorts = late_entry && has_proportional_hazards() ? steps.Cohorts() : Codes();
  SetDesigns(input, non_parallel, cohorts.empty() ? timeline().strata.design_codes() : &cohorts,
             [&](size_t row) { return layout.IsSilent(row); });

  left_out_ = layout.start.size();
  // The steps that this likelihood uses are not those that a cure model does.
  if (!has_cure()) layout = ReduceToSupport(std::move(layout), link(), design().matrix, weights());
  if (has_cure() && layout.bounds.size() > kMostCureBounds) {
    Fail(kTooLarge, "These intervals overlap so that the baseline could jump at ",
         layout.start.size(),
         " times, too many for a cure model. Use the spline baseline, or group them with "
         "\"breaks\".");
  }
  left_out_ -= layout.start.size();
  SetSteps(steps, layout.step, layout.threshold);
  likelihood_.emplace(link(), std::move(layout), design().matrix, weights());
  SetTerms(input.warnings);
  likelihood_ = StepLikelihood(*likelihood_, terms());
  if (!response().upper.empty()) hubs_ = HubLikelihood::For(*likelihood_);
}

ModelParts StepModel::parts() const {
  const ThresholdLikelihood* plain = response().upper.empty() ? likelihood_->plain() : nullptr;
  ModelParts parts{.rows = &*likelihood_,
                   .thresholds = plain,
                   .location = &design().encoding,
                   .times = &response()};
  if (plain != nullptr) parts.rows = plain;
  return parts;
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

void StepModel::Report(Fit& fit, Warnings& warnings) const {
  ReportPeriods("step", fit);
  WarnOfCrossing(fit.estimates.parameters, warnings);
  if (left_out_ == 0) return;
  if (fit.estimates.parameters.size() > likelihood_->Start().size()) {
    warnings.Add(
        "method-modified",
        Cat("With so many overlapping intervals, the times at which the baseline jumps were ",
            "chosen before latent effects were added, so the fit may lie a little below its ",
            "maximum. The spline baseline, or \"breaks\", avoids that."));
  }
  // Which jumps are zero depends on the terms, so fits are comparable only if every jump counts.
  fit.df += static_cast<double>(left_out_);
}

std::unique_ptr<StepModel> BuildStepModel(ModelInput& input) {
  return std::make_unique<StepModel>(input,
                                     ReadNonParallel(input.spec.non_parallel, input.formula.right));
}

}  // namespace ogive
