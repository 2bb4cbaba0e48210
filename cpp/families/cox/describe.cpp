#include "families/describe.h"

#include "families/cox/cox.h"

namespace ogive {
namespace {

void DescribePeriods(Description& model) {
  Offers& offers = model.offers;
  offers.Offer("nonParallel");
  offers.OfferUnless(
      "breaks",
      model.spec.non_parallel
          ? ""
          : "In a Cox model, \"breaks\" are the times at which effects change. Name the terms in "
            "\"nonParallel\" too, or remove \"breaks\".");
  if (!model.outline.has_non_parallel) return;
  offers.Refuse("testParallel",
                "With \"nonParallel\", test whether another effect changes by adding it there, and "
                "comparing the two fits.");
  if (model.spec.breaks) return;
  model.conflicts.push_back(
      {"breaks",
       "In a Cox model, \"nonParallel\" needs \"breaks\": the times at which the effects may "
       "change, such as [90, 180], or the width of each period.",
       Conflict::Kind::kNeed});
}

void DescribeExactTies(Description& model) {
  if (model.spec.ties != "exact") return;
  model.offers.Refuse("variance", "sandwich",
                      "Exact ties give no row a score of its own, which sandwich errors need. Set "
                      "\"ties\" to \"efron\".");
}

// With its baseline among the parameters it is a sum over rows, to which a layer can add effects.
void DescribeWithEffects(Description& model) {
  Offers& offers = model.offers;
  offers.Refuse("ties",
                "With random effects or a frailty, a Cox model takes ties by Breslow's method. "
                "Remove \"ties\" or, if many times are tied, use model \"survival\" with link "
                "\"cloglog\", which is exact for grouped times.");
  offers.Add("ties", "breslow");
  if (model.spec.ties.empty()) model.spec.ties = "breslow";
  DescribeTimes(model, "a Cox model");
  model.traits.criterion = Criterion::kPartialLikelihood;
  model.traits.ratio = "hazard ratio";
  offers.Offer("frailty");
  offers.Refuse(
      "penalty", "firth",
      "Firth's penalty does not go with random effects or a frailty. Remove one of the two.");
  for (const char* option : {"testParallel", "nonParallel", "breaks"}) {
    offers.Refuse(option,
                  "With random effects or a frailty, a Cox model's effects are the same at all "
                  "times. To test that or let them vary, use model \"survival\" with link "
                  "\"cloglog\".");
  }
}

}  // namespace

void DescribeCox(Description& model) {
  if (model.outline.random_terms > 0 || model.outline.has_frailty)
    return DescribeWithEffects(model);
  model.offers.Offer("frailty");
  model.Choose("ties", model.spec.ties, {"efron", "breslow", "exact"});
  DescribeTimes(model, "a Cox model");
  model.offers.Add("hazard", "subdistribution");
  model.traits.criterion = Criterion::kPartialLikelihood;
  model.traits.ratio = "hazard ratio";
  model.traits.has_rows = false;
  model.OfferOnly("newton", {"observed", "sandwich"});
  DescribePeriods(model);
  DescribeExactTies(model);
  OfferFirthForTimes(model);
}

}  // namespace ogive
