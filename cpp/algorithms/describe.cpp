#include "algorithms/describe.h"

namespace ogive {
namespace {

// Offers an algorithm that iterates to a fixed point, and tells whether it is chosen.
bool OfferIteration(Description& model, const std::string& method, bool applies,
                    std::string_view needs) {
  const bool chosen = model.OfferMethod(
      method, applies ? "" : Cat("Method ", Quote(method), " needs ", needs, "."));
  if (chosen) model.offers.Offer("accelerate");
  return chosen;
}

void PreferLouis(Description& model) {
  model.offers.Add("variance", "louis");
  model.offers.Prefer("variance", "louis");
}

}  // namespace

void OfferCategoryEm(Description& model) {
  if (OfferIteration(model, "em", model.outline.has_ranges,
                     "partly classified outcomes, written as Interval(lo, hi)")) {
    PreferLouis(model);
  }
}

void OfferOrdinalMethods(Description& model) {
  OfferCategoryEm(model);
  const bool is_cumulative = model.spec.type == "cumulative";
  model.OfferMethod("wls", model.outline.has_ranges && is_cumulative
                               ? ""
                               : "Method \"wls\" needs type \"cumulative\" and partly classified "
                                 "outcomes, written as Interval(lo, hi).");
  const auto offer_if_classified = [&](const std::string& method) {
    return model.OfferMethod(method,
                             model.outline.facts.intervals
                                 ? Cat("Method ", Quote(method), " needs every row's category.")
                                 : "");
  };
  if (offer_if_classified("slr")) {
    model.offers.Offer("variance", {"sandwich"});
    // For the continuation types, the stacked regression is maximum likelihood.
    if (is_cumulative || model.spec.type == "adjacent") {
      model.traits.criterion = Criterion::kCompositeLikelihood;
    }
  }
  if (offer_if_classified("elr")) model.offers.Prefer("variance", "expected");
}

void OfferSurvivalMethods(Description& model) {
  const Spec& spec = model.spec;
  const Outline& outline = model.outline;
  const std::optional<double> r = spec.link ? MakeLink(*spec.link)->logarithmic() : std::nullopt;
  const bool is_plain =
      r && !outline.facts.intervals && !outline.facts.late_entry && !outline.has_non_parallel;
  const std::string any_link = "link \"logit\", \"cloglog\" or logarithmic";
  if (spec.cure && (r != 0 || spec.baseline != "step")) {
    for (const char* method : {"dca", "recursive", "quasi-newton", "po-mixture-dca",
                               "po-mixture-recursive", "ph-mixture", "em"}) {
      model.OfferMethod(
          method,
          "The published algorithms for a cure model need baseline \"step\" and link \"cloglog\".");
    }
    return;
  }
  const auto offer_on_steps = [&](const char* method, bool needs_odds) {
    OfferIteration(model, method, spec.baseline == "step" && is_plain && (!needs_odds || r == 1),
                   Cat("baseline \"step\", ", needs_odds ? "link \"logit\"" : any_link,
                       ", and right-censored times without late entry, random effects or ",
                       "\"nonParallel\""));
  };
  for (const char* method : {"dca", "recursive"}) offer_on_steps(method, true);
  for (const char* method :
       {"quasi-newton", "po-mixture-dca", "po-mixture-recursive", "ph-mixture"}) {
    offer_on_steps(method, false);
  }
  if (OfferIteration(model, "em", spec.baseline == "spline" && is_plain,
                     Cat("baseline \"spline\", ", any_link,
                         ", and right-censored times without late entry or random effects"))) {
    PreferLouis(model);
  }
}

void OfferCensoredMcem(Description& model) {
  if (OfferIteration(model, "mcem", !model.outline.facts.late_entry, "rows without late entry")) {
    model.offers.Add("variance", "louis");
  }
}

void OfferFrailtyMethods(Description& model) {
  const Spec& spec = model.spec;
  if (!model.outline.has_frailty || !spec.random) return;
  const bool is_binary = Contains({"binary", "discrete"}, spec.random->distribution);
  OfferIteration(model, "em", is_binary, "a binary or discrete frailty");
  if (model.traits.outcome != Outcome::kTime && spec.type != "cumulative") {
    OfferIteration(model, "mcem", false, "type \"cumulative\" when there is a frailty");
    return;
  }
  // Adaptive rejection sampling needs each unit's likelihood to be log-concave in its frailty.
  const bool is_log_concave = model.link_name() == "cloglog" || !model.outline.facts.late_entry ||
                              spec.random->truncation != "conditional";
  if (OfferIteration(
          model, "mcem", !is_binary && is_log_concave,
          "a normal or gamma frailty and, with conditional truncation, link \"cloglog\"")) {
    model.offers.AddUnless("variance", "imputation",
                           spec.baseline.empty() || spec.baseline == "step"
                               ? "Variance \"imputation\" needs a spline or parametric baseline."
                               : "");
  }
}

void OfferMixedMethods(Description& model) {
  const Outline& outline = model.outline;
  if (outline.random_terms == 0 || outline.has_frailty || model.spec.serial) return;
  if (model.traits.has_categories()) {
    const bool is_ordered = model.traits.outcome == Outcome::kOrdered;
    const QuadratureSpec asked = model.spec.quadrature.value_or(QuadratureSpec());
    const bool draws_freely = asked.points == 0 && asked.samples == 0 && asked.adaptive;
    for (const std::string& method : is_ordered ? Strings{"mcem"} : Strings{"mcqem", "mcem"}) {
      if (!OfferIteration(model, method, outline.grouping_factors == 1 && draws_freely,
                          draws_freely
                              ? "one grouping factor"
                              : "to integrate by drawing the effects, without \"quadrature\"")) {
        continue;
      }
      model.offers.Add("variance", "louis");
      if (!is_ordered) model.offers.Add("variance", "quadratic-fit");
    }
  }
  // The clusters' scores cannot span a step for each event.
  if (model.traits.criterion == Criterion::kPartialLikelihood) return;
  model.OfferMethod("fisher-scoring",
                    outline.facts.crossed
                        ? "Method \"fisher-scoring\" needs independent clusters, which crossed "
                          "factors do not leave."
                        : "");
}

}  // namespace ogive
