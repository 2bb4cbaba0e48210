#include "families/binary_coding.h"
#include "families/gee/gee.h"
#include "model/description.h"

namespace ogive {
namespace {

void ListNeeds(Description& model) {
  const Spec& spec = model.spec;
  if (spec.correlation == "independence" || model.outline.has_several_outcomes) return;
  if (!spec.cluster) {
    model.conflicts.push_back({"cluster",
                               "Option \"correlation\" needs \"cluster\", the column that says "
                               "which rows belong together, or several outcomes in cbind().",
                               Conflict::Kind::kNeed});
  }
  if (spec.correlation != "exchangeable" && !spec.time) {
    model.conflicts.push_back(
        {"time",
         "This working correlation needs \"time\", the column that orders the "
         "rows of a cluster. The order of the rows in the data is never used.",
         Conflict::Kind::kNeed});
  }
}

}  // namespace

void DescribeGee(Description& model) {
  Spec& spec = model.spec;
  Offers& offers = model.offers;
  const bool has_one_outcome = !model.outline.has_several_outcomes;
  model.Choose("family", spec.family, {"gaussian", "binomial", "poisson", "ordinal"});
  model.Choose("correlation", spec.correlation,
               {"independence", "exchangeable", "ar1", "unstructured"});
  const bool is_ordinal = spec.family == "ordinal";
  if (is_ordinal || spec.family == "binomial") model.ChooseLink();
  if (is_ordinal) {
    // The default is not filled in, since older saved fits have no `type` in their spec.
    offers.Offer("type", OrdinalTypes());
    offers.Offer("nonParallel");
  } else {
    for (const char* option : {"type", "nonParallel"}) {
      offers.Refuse(option, Cat("Option ", Quote(option),
                                " is about the cuts between ordered categories, so in a gee it "
                                "needs family \"ordinal\"."));
    }
  }
  offers.Refuse("testParallel",
                "A gee has no score test of parallel slopes. Test model \"ordinal\" with the same "
                "\"cluster\", which allows for the dependence.");

  Traits& traits = model.traits = {.name = "a gee model",
                                   .outcome = is_ordinal ? Outcome::kOrdered : Outcome::kMean,
                                   .criterion = Criterion::kEstimatingEquations,
                                   .predictions = {"mean", "linear"},
                                   .models_clusters = true};
  if (model.link_name() == "logit") traits.ratio = "odds ratio";
  if (spec.family == "poisson") traits.ratio = "rate ratio";
  if (spec.family == "binomial" && has_one_outcome) traits.predictions.emplace_back("probability");
  if (is_ordinal) traits.predictions = {"probability", "cumulative", "linear"};
  if (Contains(traits.predictions, "probability")) offers.Offer("fittedCounts");

  if (has_one_outcome && (spec.cluster || spec.correlation != "independence")) offers.Offer("time");
  offers.OfferUnless("severalOutcomes",
                     is_ordinal ? "An ordinal gee takes one outcome, not cbind(). Give a row for "
                                  "each observation, and name the unit in \"cluster\"."
                                : "");
  if (model.outline.has_smooths) offers.Offer("spline.knots", {"qic"});
  model.OfferOnly("gee", {"sandwich", "observed"});
  model.OfferMethod("gee2", is_ordinal || spec.correlation == "independence"
                                ? "Method \"gee2\" estimates correlations between Gaussian, "
                                  "binomial or Poisson outcomes, so it needs such a \"family\" and "
                                  "a \"correlation\"."
                                : "");
  ListNeeds(model);
}

}  // namespace ogive
