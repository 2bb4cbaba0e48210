#include "analysis/bootstrap_draws.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/outcome_draws.h"
#include "core/limits.h"

namespace ogive {
namespace {

void WarnOfWhatIsNotDrawn(const Fit& fit, ModelInput& input) {
  if (fit.spec.cluster && fit.traits.is_robust) {
    input.warnings.Add(
        "assumed",
        Cat("The draws have only the dependence that the model states, so they do ",
            "not allow for any other within ", Quote(*fit.spec.cluster), ". Type \"cases\" does."));
  }
  if (fit.traits.has_categories() && input.facts.intervals) {
    input.warnings.Add("assumed",
                       "Outcomes that were only partly classified are drawn exactly, so the "
                       "replicates vary less than such data would.");
  }
}

}  // namespace

std::string ObstacleToDraws(Fitting& fitting, const Fit& fit) {
  ModelInput& input = fitting.input();
  if (fit.traits.is_survey) return "Outcomes drawn from the fit would ignore the survey's design.";
  if (fit.spec.competing) return "It does not draw competing events.";
  if (!fit.missing.empty() || fit.imputation)
    return "Outcomes cannot be drawn for rows that lack a covariate.";
  const Vector& weights = input.frame.weights();
  const auto is_unusable = [&](double weight) {
    return std::abs(weight - (fit.spec.serial ? 1 : std::round(weight))) > 1e-9 * weight;
  };
  if (std::any_of(weights.begin(), weights.end(), is_unusable)) {
    return Cat("Each observation gets a draw of its own, so every weight must be ",
               fit.spec.serial ? "1." : "a whole number.");
  }
  if (Sum(weights) <= limits::kSimulatedRows) return "";
  return Cat("At most ", limits::kSimulatedRows, " observations can be drawn at once.");
}

Resampler ResampleOutcomes(Fitting& fitting, const Fit& truth) {
  fitting.Require("simulate");
  WarnOfWhatIsNotDrawn(truth, fitting.input());
  const auto draws = std::make_shared<const OutcomeDraws>(fitting.input(), truth);
  Frozen frozen = FreezeForResampling(fitting);
  frozen.spec.frame.subset.reset();
  draws->Redirect(frozen.spec);
  return {std::move(frozen), [draws](Random& random) { return draws->Draw(random); }};
}

}  // namespace ogive
