#include "analysis/checks/describe.h"

namespace ogive {
namespace {

std::string ObstacleToScores(const Description& model) {
  if (model.spec.ties == "exact")
    return "Exact ties give no row a score of its own. Set \"ties\" to \"efron\".";
  if (!model.outline.facts.crossed && !(model.spec.serial && !model.spec.cluster)) return "";
  return Cat("Scores belong to independent units, and ",
             model.spec.serial ? "one series" : "a crossing of factors",
             " ties all the rows together. To see a row's influence, refit without it.");
}

std::string ObstacleToSchoenfeld(const Description& model, bool scaled) {
  if (model.spec.ties == "exact") return ObstacleToScores(model);
  if (model.outline.facts.intervals) {
    return "Schoenfeld residuals need the time of each event, and not an interval. Use "
           "testParallel, or \"nonParallel\".";
  }
  if (!scaled || HasProportionalHazards(model.spec, model.outline)) return "";
  return "Scaled Schoenfeld residuals trace a hazard ratio that the model takes to be constant, "
         "and this one does not. Use type \"schoenfeld\", whose mean should be zero at all times.";
}

std::string ObstacleToResidual(const Description& model, const std::string& type) {
  const Traits& traits = model.traits;
  const Outcome outcome = traits.outcome;
  const auto needs = [&](bool has, std::string_view what) {
    if (has) return std::string();
    return Cat("Residuals of type ", Quote(type), " need ", what, ". For ", traits.name, ", use ",
               Quote(UsualResidual(traits)), ".");
  };
  if (type == "score" || type == "dfbeta") return ObstacleToScores(model);
  if (type == "deviance") return "";
  if (type == "martingale") {
    return needs(outcome == Outcome::kTime || outcome == Outcome::kCensoredNumber,
                 "a time or a censored number");
  }
  if (type == "response") {
    return needs(outcome == Outcome::kMean || outcome == Outcome::kUnordered,
                 "a model of a mean, or of unordered categories");
  }
  if (type == "probability-scale") {
    return needs(outcome == Outcome::kMean ? Contains(traits.predictions, "probability")
                                           : outcome != Outcome::kUnordered,
                 "the whole distribution of an outcome that has an order");
  }
  if (outcome != Outcome::kTime) return needs(false, "a model of the hazard of an event");
  return ObstacleToSchoenfeld(model, type == "scaled-schoenfeld");
}

std::string ObstacleToOptimism(const Description& model) {
  if (model.spec.missing == "impute") {
    return "Removing optimism does not repeat the imputations. Set \"missing\" to \"model\" or "
           "\"drop\", or assess the fit on other rows.";
  }
  if (!model.outline.facts.crossed && !(model.spec.serial && !model.spec.cluster)) return "";
  return "Removing optimism resamples independent units, and this model ties all its rows "
         "together. Assess the fit on other rows.";
}

}  // namespace

const Strings& ResidualTypes() {
  static const Strings kTypes{"martingale", "deviance",   "probability-scale",
                              "response",   "schoenfeld", "scaled-schoenfeld",
                              "score",      "dfbeta"};
  return kTypes;
}

std::string UsualResidual(const Traits& traits) {
  if (traits.outcome == Outcome::kTime) return "martingale";
  const bool has_order = traits.outcome != Outcome::kMean && traits.outcome != Outcome::kUnordered;
  return has_order ? "probability-scale" : "response";
}

bool HasProportionalHazards(const Spec& spec, const Outline& outline) {
  if (spec.cure || outline.has_non_parallel || (outline.has_frailty && outline.random_terms == 0))
    return false;
  return UsesRiskSets(spec) || (spec.link && LinkName(*spec.link) == "cloglog");
}

void DescribeChecks(Description& model) {
  Offers& offers = model.offers;
  for (const std::string& type : ResidualTypes())
    offers.OfferUnless(Cat("residuals.", type), ObstacleToResidual(model, type));
  const std::string several =
      model.outline.has_several_outcomes
          ? "assess judges the prediction of one outcome. Fit those in cbind() one at a time."
          : "";
  offers.OfferUnless("assess", several);
  offers.OfferUnless("optimism", several.empty() ? ObstacleToOptimism(model) : several);
}

}  // namespace ogive
