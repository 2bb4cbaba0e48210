#include "layers/firth/firth.h"
#include "model/description.h"

namespace ogive {

void DescribeFirth(Description& model) {
  Offers& offers = model.offers;
  if (!offers.Takes("penalty", "firth") && offers.Reason("penalty", "firth").empty()) {
    offers.Refuse("penalty", "firth",
                  Cat("Firth's penalty does not apply to ", model.traits.name,
                      ". It is for ordinal and multinomial models."));
  }
  if (model.spec.penalty != "firth") return;
  model.traits.name = "a model with Firth's penalty";
  model.traits.criterion = Criterion::kPenalisedLikelihood;
  model.traits.has_rows = false;
  model.OfferOnly("newton", {"expected", "observed"});
}

}  // namespace ogive
