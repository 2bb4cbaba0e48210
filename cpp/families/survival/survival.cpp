#include "families/survival/survival.h"

#include "design/non_parallel.h"
#include "families/cure/cure.h"
#include "families/survival/period_curves.h"
#include "families/survival/smooth_curves.h"
#include "families/survival/smooth_model.h"
#include "families/survival/step_model.h"

namespace ogive {
namespace {

constexpr std::string_view kUser = "a survival model";

// A parametric baseline is named after the distribution that it makes with one link.
LinkPointer ReadLinkFor(const std::string& baseline, Options& spec) {
  if (baseline == "step" || baseline == "spline") return ReadLink(spec);
  const std::string name = baseline == "loglogistic" ? "logit"
                           : baseline == "lognormal" ? "probit"
                                                     : "cloglog";
  if (spec.Has("link")) {
    ReadLink(spec);
    if (LinkName(spec.values()["link"]) == name) return LoadLink(name);
    Fail(kBadOption, "The ", baseline, " baseline fixes the link at ", Quote(name),
         ". Remove option \"link\", or use the spline baseline, which takes any.");
  }
  return LoadLink(spec.RecordedChoice("link", {name}));
}

}  // namespace

std::unique_ptr<Model> BuildSurvivalModel(ModelInput& input) {
  if (input.spec.Has("cure")) return BuildCureModel(input);
  const std::string baseline = input.spec.RecordedChoice(
      "baseline", {"step", "spline", "weibull", "exponential", "loglogistic", "lognormal"});
  LinkPointer link = ReadLinkFor(baseline, input.spec);
  if (baseline != "step") {
    return std::make_unique<SmoothModel>(input, std::move(link), baseline,
                                         ReadSurvivalData(input, /*grouped=*/false, kUser));
  }
  const std::vector<Term> non_parallel = ReadNonParallel(input.spec, input.formula.right);
  return std::make_unique<StepModel>(input, std::move(link), non_parallel,
                                     ReadSurvivalData(input, /*grouped=*/true, kUser));
}

std::unique_ptr<Predictor> MakeSurvivalPredictor(const PredictorInput& input) {
  if (!input.fit["spec"]["cure"].is_null()) return MakeCurePredictor(input);
  return input.fit["spec"]["baseline"].AsText() == "step" ? MakeStepPredictor(input)
                                                          : MakeSmoothPredictor(input);
}

}  // namespace ogive
