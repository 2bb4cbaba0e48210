#include "layers/missing/missing.h"
#include "model/description.h"

namespace ogive {

void DescribeMissing(Description& model) {
  const Spec& spec = model.spec;
  Offers& offers = model.offers;
  std::string obstacle;
  if (!offers.Takes("missing", "model") || !model.traits.has_rows) obstacle = model.traits.name;
  if (spec.serial) obstacle = "the option \"serial\"";
  if (spec.random) obstacle = "the option \"random\"";
  if (model.outline.random_terms > 0) obstacle = "random terms";
  if (!obstacle.empty()) {
    offers.Refuse(
        "missing", "model",
        Cat("Missing covariates cannot be modelled with ", obstacle,
            ". That is for plain ordinal and survival models; set \"missing\" to \"drop\"."));
    return;
  }
  if (spec.missing != "model" || !model.outline.facts.incomplete) return;
  model.OfferOnly("newton", {"observed", "sandwich"});
  for (const char* method : {"em", "mcem"}) {
    if (!model.OfferMethod(method)) continue;
    offers.Add("variance", "louis");
    offers.Offer("accelerate");
  }
  offers.Refuse("testParallel",
                "testParallel does not apply while missing covariates are modelled. Set "
                "\"missing\" to \"drop\" to test on the complete rows.");
}

}  // namespace ogive
