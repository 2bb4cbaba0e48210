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
                                  "quantile", "restricted-mean", "linear"},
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

void OfferFirthForTimes(Description& model) {
  const Spec& spec = model.spec;
  std::string obstacle;
  if (spec.link && MakeLink(*spec.link)->has_heavy_tails()) {
    obstacle =
        Cat("Firth's penalty needs a likelihood that curves downwards, and with the ",
            model.link_name(), " link it may not. Use \"logit\", \"probit\" or \"cloglog\".");
  } else if (spec.baseline == "step" && model.outline.facts.intervals) {
    obstacle =
        "Firth's penalty is not defined where steps between intervals can vanish. Use the "
        "spline baseline, or a parametric one.";
  } else if (spec.baseline == "step" && model.outline.has_non_parallel) {
    obstacle =
        "Firth's penalty leaves a step baseline alone, and with it the slopes at each step. "
        "For those, use model \"discrete-hazard\".";
  }
  model.offers.AddUnless("penalty", "firth", obstacle);
}

void ChooseBaseline(Description& model, const std::string& usual_link) {
  std::string& baseline = model.spec.baseline;
  model.Choose("baseline", baseline,
               {"step", "spline", "weibull", "exponential", "loglogistic", "lognormal"});
  if (baseline == "step" || baseline == "spline") {
    model.ChooseLink(usual_link);
  } else {
    // A parametric baseline is named after the distribution that it makes with one link.
    std::string link = baseline == "loglogistic" ? "logit" : "cloglog";
    if (baseline == "lognormal") link = "probit";
    model.FixLink(link,
                  Cat("The ", baseline, " baseline fixes the link at ", Quote(link),
                      ". Remove option \"link\", or use the spline baseline, which takes any."));
  }
  if (baseline != "spline") return;
  Offers& offers = model.offers;
  offers.OfferEach({"spline", "spline.boundary"});
  offers.Offer("spline.knots", {"aic", "bic"});
  offers.Offer("spline.placement", {"equal", "quantile"});
}

}  // namespace ogive
