#include "layers/frailty/frailty.h"
#include "layers/integrated.h"
#include "model/description.h"

namespace ogive {
namespace {

// Empty if the model can take a frailty.
std::string ObstacleToFrailty(const Description& model) {
  const Traits& traits = model.traits;
  std::string reason = model.offers.Reason("frailty");
  if (!reason.empty()) return reason;
  const std::string subject =
      "random.formula and the gamma, binary and discrete distributions describe a frailty, which ";
  if (traits.outcome == Outcome::kUnordered) {
    return Cat(subject, "moves one linear predictor, and a multinomial model has one for each ",
               "category. Use normal or uniform effects through a ( | ) term.");
  }
  if (traits.outcome == Outcome::kCensoredNumber) {
    return Cat(subject, "has no units. For times, use model \"survival\" with a parametric ",
               "baseline; for other numbers, normal or uniform effects through a ( | ) term.");
  }
  if (!model.offers.Takes("frailty") || traits.has_latent_effects ||
      traits.criterion == Criterion::kPenalisedLikelihood) {
    return Cat(subject, "does not apply to ", traits.name,
               ". It is for ordinal, survival, discrete-hazard and Cox models.");
  }
  if (traits.outcome == Outcome::kTime) return "";
  if (model.outline.random_terms == 0) {
    return "One category cannot tell a row's own frailty from chance. Add a term such as (1 | id), "
           "so that rows share one.";
  }
  return model.outline.has_scale
             ? Cat(subject, "cannot be combined with \"scale\". Remove one, or use normal or ",
                   "uniform effects with no random.formula.")
             : "";
}

void RefuseFrailty(Offers& offers, const std::string& reason, bool has_random_terms) {
  for (const char* option : {"frailty", "random.formula", "random.classes"}) {
    offers.Refuse(option, reason);
  }
  if (!has_random_terms) offers.Refuse("random.distribution", reason);
  for (const char* law : {"gamma", "binary", "discrete"}) {
    offers.Refuse("random.distribution", law, reason);
  }
}

void ChooseLaw(Description& model, RandomSpec& random) {
  Offers& offers = model.offers;
  if (random.classes && random.distribution.empty()) random.distribution = "discrete";
  model.Choose("random.distribution", random.distribution,
               {"normal", "gamma", "binary", "discrete"});
  offers.Refuse("random.distribution", "uniform",
                "Uniform effects need a ( | ) term, and have one variance for all: they take no "
                "random.formula or random.classes. A frailty is \"normal\", \"gamma\", \"binary\" "
                "or \"discrete\".");
  if (random.distribution == "binary") offers.Offer("random.size");
  if (random.distribution != "discrete") return;
  offers.Offer("random.classes");
  random.classes = random.classes.value_or(3);
}

}  // namespace

void DescribeFrailty(Description& model) {
  Spec& spec = model.spec;
  const Outline& outline = model.outline;
  Offers& offers = model.offers;
  const std::string obstacle = ObstacleToFrailty(model);
  if (!obstacle.empty()) return RefuseFrailty(offers, obstacle, outline.random_terms > 0);
  if (!outline.has_frailty || !spec.random) return;

  model.traits.name = "a model with a frailty";
  model.traits.has_latent_effects = true;
  model.traits.has_rows = false;
  offers.OfferEach({"random", "random.formula"});
  ChooseLaw(model, *spec.random);
  DescribeIntegrated(model);
  if (outline.random_terms == 0) {
    offers.Refuse("testParallel",
                  "A frailty of each row shows only in effects that fade over time, so a test for "
                  "such effects cannot tell the two apart. Test the model without the frailty.");
  }
  offers.Refuse("quadrature",
                "Option \"quadrature\" does not apply to a frailty, whose integral is always taken "
                "to full accuracy. Remove it.");
  offers.OfferUnless(
      "randomEffects",
      outline.random_terms > 1 || outline.has_random_slopes
          ? "A frailty is shared through one term of the form (1 | g). Random slopes "
            "and several grouping factors need normal effects with no random.formula."
          : "");
  if (spec.link && MakeLink(*spec.link)->has_heavy_tails()) {
    offers.Refuse("link", spec.link->name,
                  Cat("A frailty cannot be told from the heavy tails of the ", model.link_name(),
                      " link. Use \"cloglog\", \"logit\" or \"probit\"."));
  }
}

}  // namespace ogive
