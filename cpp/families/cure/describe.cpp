#include "families/describe.h"

#include "families/cure/cure.h"

namespace ogive {

void DescribeCure(Description& model) {
  Offers& offers = model.offers;
  ChooseBaseline(model, "cloglog");
  const std::string& baseline = model.spec.baseline;
  DescribeTimes(model, "a cure model");
  if (!model.traits.ratio.empty()) model.traits.ratio.insert(0, "short-term ");
  model.traits.predictions.emplace_back("cured");
  offers.OfferEach({"cure", "interval"});
  if (baseline == "step") offers.Offer("breaks");
  offers.Refuse("nonParallel",
                "In a cure model an effect already changes over time, if its term is in both the "
                "formula and \"cure\". Remove \"nonParallel\".");
  if (baseline == "spline") {
    for (const char* criterion : {"aic", "bic"}) {
      offers.Refuse("spline.knots", criterion,
                    "A cure model does not search for its knots. Give their number, and compare "
                    "the fits by AIC.");
    }
  }
  offers.Add("missing", "model");
  OfferTruncation(model);
  offers.Refuse("testParallel", "");
  offers.Refuse("penalty", "firth",
                "Firth's penalty needs a likelihood that curves downwards, and a cure model's may "
                "not. Put each term in one formula only, or merge sparse levels.");
  if (baseline == "step" && model.outline.facts.intervals) {
    offers.Refuse("lateEntry",
                  "With both intervals and late entry, a cure model needs the spline baseline or a "
                  "parametric one.");
  }
  offers.Refuse("frailty",
                "A model has either a frailty or a cured fraction. Remove \"random\" or \"cure\".");
}

}  // namespace ogive
