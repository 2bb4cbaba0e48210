#include "layers/survey/survey.h"

namespace ogive {

void DescribeSurvey(Description& model) {
  const Spec& spec = model.spec;
  Offers& offers = model.offers;
  offers.OfferUnless(
      "survey",
      offers.Takes("variance", "sandwich")
          ? ""
          : Cat("Option \"survey\" needs the scores of independent units, as sandwich errors do. ",
                ObstacleTo(model, "variance", "sandwich")));
  const bool ties_rows = model.outline.random_terms > 0 ||
                         (model.traits.models_clusters && !model.outline.has_several_outcomes &&
                          spec.correlation != "independence");
  offers.OfferUnless("survey.weights", ties_rows
                                           ? "Sampling weights apply to rows that the model takes "
                                             "one at a time. Remove the random terms "
                                             "or the working correlation: "
                                             "\"survey.cluster\" allows for clusters in the errors."
                                           : "");
  if (!spec.frame.survey || !offers.Takes("survey")) return;
  model.traits.is_survey = true;
  // Under independence, `cluster` would only shape the errors, which the design now does.
  model.traits.models_clusters &= ties_rows;
  offers.Offer("variance", {"sandwich"});
  offers.Refuse("weights",
                "Option \"weights\" counts observations, and does not go with \"survey\". Give "
                "sampling weights as \"survey.weights\".");
}

}  // namespace ogive
