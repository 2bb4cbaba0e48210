#include "families/describe.h"

#include "families/cure/cure.h"

namespace ogive {

void DescribeCure(Description& model) {
  Offers& offers = model.offers;
  model.FixLink("cloglog", "Option \"link\" must be \"cloglog\" in a model with \"cure\".");
  if (model.spec.baseline.empty()) model.spec.baseline = "step";
  offers.Refuse("baseline", "Option \"baseline\" must be \"step\" in a model with \"cure\".");
  offers.Add("baseline", "step");
  DescribeTimes(model, "a cure model");
  model.traits.ratio = "short-term hazard ratio";
  model.traits.predictions.emplace_back("cured");
  offers.OfferEach({"cure", "breaks"});
  OfferTruncation(model);
  offers.Refuse("testParallel", "");
  offers.Refuse("interval", "Option \"cure\" needs exact or right-censored times.");
  offers.Refuse("frailty",
                "A model has either a frailty or a cured fraction. Remove \"random\" or \"cure\".");
}

}  // namespace ogive
