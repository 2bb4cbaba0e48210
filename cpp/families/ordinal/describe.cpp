#include "families/describe.h"

#include "families/ordinal/ordinal.h"

namespace ogive {

void DescribeOrdinal(Description& model) {
  Spec& spec = model.spec;
  const Outline& outline = model.outline;
  Offers& offers = model.offers;
  model.ChooseLink();
  model.Choose("type", spec.type, OrdinalTypes());
  // With scale effects, a slope is a log odds ratio only where the scale is one.
  const bool has_odds = model.link_name() == "logit" && !outline.has_scale;
  model.traits = {
      .name = "an ordinal model",
      .outcome = Outcome::kOrdered,
      .ratio = has_odds ? "odds ratio" : "",
      .predictions = {"probability", "cumulative", "linear", "mean", "quantile", "exceedance"},
      .has_rows = true};
  offers.OfferEach({"nonParallel", "scale", "testParallel", "frailty"});
  offers.Add("missing", "model");
  DescribeCategories(model);

  const bool is_cumulative = spec.type == "cumulative";
  if (!is_cumulative || outline.has_non_parallel || outline.random_terms > 0) {
    std::erase(model.traits.predictions, "quantile");
  }
  if (outline.has_scale) {
    offers.Refuse("penalty", "firth",
                  "Firth's penalty does not apply to scale effects, where it would depend on the "
                  "origin of their predictors. Leave out \"penalty\" or \"scale\".");
  } else if (is_cumulative && outline.has_non_parallel) {
    offers.Refuse(
        "penalty", "firth",
        "Firth's penalty does not apply to non-parallel cumulative slopes, where it grows "
        "without bound as two curves meet. Use type \"adjacent\" or \"continuation\", or "
        "model \"multinomial\".");
  }
  offers.OfferUnless("serial", is_cumulative && !outline.has_non_parallel && !outline.has_scale
                                   ? ""
                                   : "Option \"serial\" needs type \"cumulative\", without "
                                     "\"nonParallel\" or \"scale\".");
}

}  // namespace ogive
