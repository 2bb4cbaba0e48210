#include "families/describe.h"

#include "families/survival/survival.h"

namespace ogive {

void DescribeSurvival(Description& model) {
  Offers& offers = model.offers;
  std::string& baseline = model.spec.baseline;
  model.Choose("baseline", baseline,
               {"step", "spline", "weibull", "exponential", "loglogistic", "lognormal"});
  if (baseline == "step" || baseline == "spline") {
    // A frailty multiplies the hazard, unless the spec says otherwise.
    model.ChooseLink(model.outline.has_frailty ? "cloglog" : "logit");
  } else {
    // A parametric baseline is named after the distribution that it makes with one link.
    std::string link = baseline == "loglogistic" ? "logit" : "cloglog";
    if (baseline == "lognormal") link = "probit";
    model.FixLink(link,
                  Cat("The ", baseline, " baseline fixes the link at ", Quote(link),
                      ". Remove option \"link\", or use the spline baseline, which takes any."));
  }
  DescribeTimes(model, "a survival model");
  offers.OfferEach({"interval", "cure", "frailty"});
  offers.Add("missing", "model");
  OfferTruncation(model);
  if (baseline == "step") offers.OfferEach({"nonParallel", "breaks"});
  if (baseline != "spline") return;
  offers.OfferEach({"spline", "spline.boundary"});
  offers.Offer("spline.knots", {"aic", "bic"});
  offers.Offer("spline.placement", {"equal", "quantile"});
}

void DescribeDiscreteHazard(Description& model) {
  model.ChooseLink();
  DescribeTimes(model, "a discrete hazard model");
  model.offers.OfferEach({"nonParallel", "breaks"});
  model.offers.OfferUnless("interval", model.spec.breaks
                                           ? ""
                                           : "A discrete hazard model needs the period of each "
                                             "event. Use model \"survival\" for Interval(), or "
                                             "\"breaks\" that no interval straddles.");
}

}  // namespace ogive
