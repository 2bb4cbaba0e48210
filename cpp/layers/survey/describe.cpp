#include "layers/survey/survey.h"

namespace ogive {
namespace {

// Where a model takes a cluster's rows together, the cluster has one weight.
std::string ObstacleToClusterWeights(const Description& model) {
  const std::string& method = model.spec.method;
  if (model.outline.has_frailty) {
    return "Sampling weights do not go with a shared frailty. Remove the option \"random\" for a "
           "normal random effect, which takes a weight for each cluster.";
  }
  if (method.empty() || method == "newton" || method == "gee") return "";
  return Cat("Method ", Quote(method), " cannot weight clusters. Remove the option \"method\".");
}

}  // namespace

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
  offers.OfferUnless("survey.weights", ties_rows ? ObstacleToClusterWeights(model) : "");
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
