#include "layers/firth/firth.h"
#include "model/description.h"

namespace ogive {

void DescribeFirth(Description& model) {
  Offers& offers = model.offers;
  if (!offers.Takes("penalty", "firth") && offers.Reason("penalty", "firth").empty()) {
    offers.Refuse(
        "penalty", "firth",
        Cat("Firth's penalty does not apply to ", model.traits.name,
            ". It is for ordinal, multinomial, survival, discrete-hazard and Cox models."));
  }
  if (model.spec.penalty != "firth") return;
  model.traits.name = "a model with Firth's penalty";
  model.traits.criterion = Criterion::kPenalisedLikelihood;
  model.traits.has_rows = false;
  if (model.traits.has_categories()) return model.OfferOnly("newton", {"expected", "observed"});
  if (!offers.Takes("variance", "observed")) {
    offers.Refuse("penalty", "firth",
                  "Firth's penalty does not go with the sandwich errors that this model needs. "
                  "Remove \"penalty\".");
    return;
  }
  model.OfferOnly("newton", {"observed"});
  offers.Refuse("variance", "sandwich",
                "Sandwich errors are far too small in the sparse data that Firth's penalty is for. "
                "Remove \"penalty\" to get them.");
  offers.Refuse("frailty", "Firth's penalty does not apply with a frailty. Remove one of the two.");
  offers.Refuse("testParallel",
                "The test needs the maximum of the likelihood itself. Remove \"penalty\" for it.");
}

}  // namespace ogive
