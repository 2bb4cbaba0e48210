#include "families/describe.h"

namespace ogive {

void DescribeCategories(Description& model) {
  Offers& offers = model.offers;
  offers.Offer("interval");
  if (!model.outline.has_ranges) offers.Offer("fittedCounts");
  const auto needs_known_categories = [&](std::string_view what, std::string_view option) {
    if (!model.outline.facts.intervals) return std::string();
    return Cat(what, " does not apply to partly classified rows, whose expected information ",
               "depends on how they came to be so. Leave out ", Quote(option), ", or those rows.");
  };
  offers.AddUnless("variance", "expected",
                   needs_known_categories("Variance \"expected\"", "variance"));
  offers.AddUnless("penalty", "firth", needs_known_categories("Firth's penalty", "penalty"));
}

void DescribeTimes(Description& model, std::string name) {
  const std::string link = model.link_name();
  model.traits = {.name = std::move(name),
                  .outcome = Outcome::kTime,
                  .predictions = {"survival", "cumulative", "hazard", "cumulative-hazard", "odds",
                                  "quantile", "linear"},
                  .has_rows = true};
  if (link == "logit") model.traits.ratio = "odds ratio";
  if (link == "cloglog") model.traits.ratio = "hazard ratio";
  model.offers.OfferEach({"strata", "lateEntry", "testParallel"});
}

void OfferTruncation(Description& model) {
  model.offers.Offer("random.truncation", {"marginal", "conditional"});
  model.traits.selects_entrants =
      !model.spec.random || model.spec.random->truncation != "conditional";
}

}  // namespace ogive
