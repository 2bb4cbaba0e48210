#include "families/describe.h"

#include "families/survival/survival.h"

namespace ogive {

void DescribeSurvival(Description& model) {
  Offers& offers = model.offers;
  // A frailty multiplies the hazard, unless the spec says otherwise.
  ChooseBaseline(model, model.outline.has_frailty ? "cloglog" : "logit");
  const std::string& baseline = model.spec.baseline;
  DescribeTimes(model, "a survival model");
  offers.OfferEach({"interval", "cure", "frailty"});
  offers.Add("missing", "model");
  OfferTruncation(model);
  OfferFirthForTimes(model);
  if (baseline == "step") offers.OfferEach({"nonParallel", "breaks"});
  if (baseline != "spline") return;
  offers.Offer("nonParallel");
  if (model.spec.non_parallel) offers.Offer("breaks");
  if (!model.outline.has_non_parallel) return;
  offers.Refuse("testParallel",
                "With \"nonParallel\", test whether another effect changes by adding it there, and "
                "comparing the two fits.");
}

void DescribeDiscreteHazard(Description& model) {
  model.ChooseLink();
  DescribeTimes(model, "a discrete hazard model");
  OfferFirthForTimes(model);
  model.offers.OfferEach({"nonParallel", "breaks", "frailty"});
  model.offers.Add("missing", "model");
  model.offers.OfferUnless("interval", model.spec.breaks
                                           ? ""
                                           : "A discrete hazard model needs the period of each "
                                             "event. Use model \"survival\" for Interval(), or "
                                             "\"breaks\" that no interval straddles.");
}

}  // namespace ogive
