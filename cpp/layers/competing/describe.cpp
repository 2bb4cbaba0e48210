#include "layers/competing/competing.h"
#include "model/description.h"

namespace ogive {
namespace {

void KeepOnly(Offers& offers, const std::string& option, const std::string& kept,
              const std::string& reason) {
  for (const std::string& value : offers.Values(option)) {
    if (value != kept) offers.Refuse(option, value, reason);
  }
}

void RefuseOtherLayers(Offers& offers) {
  const auto without = [](std::string_view what, std::string_view remedy) {
    return Cat("Competing events cannot be combined with ", what, ". ", remedy);
  };
  for (const char* option : {"randomEffects", "frailty", "random", "random.formula",
                             "random.distribution", "random.classes"}) {
    offers.Refuse(option,
                  without("random effects or a frailty",
                          "For errors that allow for clusters, use the option \"cluster\"."));
  }
  offers.Refuse("cure", without("a cured fraction", "Remove the option \"cure\"."));
  offers.Refuse("interval", without("times known only to an interval", "Use Surv(time, event)."));
  offers.Refuse("simulate",
                "Simulation draws one kind of event, so it does not apply with competing events.");
  KeepOnly(offers, "missing", "drop",
           without("a model of missing covariates", "Set \"missing\" to \"drop\"."));
  KeepOnly(offers, "penalty", "none", without("a penalty", "Remove the option \"penalty\"."));
  KeepOnly(offers, "method", "newton", "The published algorithms fit one kind of event.");
  offers.Refuse("variance", "outer-product",
                without("variance \"outer-product\"", "Remove the option \"variance\"."));
}

}  // namespace

void DescribeCompeting(Description& model) {
  Offers& offers = model.offers;
  Traits& traits = model.traits;
  if (traits.outcome != Outcome::kTime) {
    for (const char* option : {"competing", "hazard"}) {
      offers.Refuse(option, Cat("Option ", Quote(option), " does not apply to ", traits.name,
                                ". It is for Cox, survival and discrete-hazard models."));
    }
    return;
  }
  offers.Offer("competing");
  if (!model.spec.competing) {
    offers.Refuse("hazard",
                  "Option \"hazard\" applies only once \"competing\" names the events that prevent "
                  "this one.");
    return;
  }
  offers.Add("hazard", "cause-specific");
  offers.Prefer("hazard", "cause-specific");
  if (!offers.Takes("hazard", "subdistribution")) {
    offers.Refuse(
        "hazard", "subdistribution",
        "Hazard \"subdistribution\" is Fine and Gray's model, which needs model \"cox\".");
  }
  if (model.spec.hazard.empty()) model.spec.hazard = "cause-specific";
  RefuseOtherLayers(offers);
  traits.has_rows = false;
  traits.predictions = {"incidence", "hazard", "cumulative-hazard", "linear"};
  if (model.spec.hazard != "subdistribution") traits.name += " with competing events";
}

}  // namespace ogive
