#include "layers/frailty/frailty.h"
#include "model/description.h"

namespace ogive {
namespace {

void RefuseFrailty(Offers& offers, bool has_random_terms) {
  std::string reason = offers.Reason("frailty");
  if (reason.empty()) {
    reason =
        "random.formula and the gamma and binary distributions describe a frailty, which needs "
        "model \"survival\". Its step baseline takes the place of a Cox model's; other models take "
        "normal or uniform effects through a ( | ) term.";
  }
  offers.Refuse("frailty", reason);
  offers.Refuse("random.formula", reason);
  if (!has_random_terms) offers.Refuse("random.distribution", reason);
  for (const char* law : {"gamma", "binary"}) offers.Refuse("random.distribution", law, reason);
}

}  // namespace

void DescribeFrailty(Description& model) {
  Spec& spec = model.spec;
  const Outline& outline = model.outline;
  Offers& offers = model.offers;
  if (!offers.Takes("frailty")) return RefuseFrailty(offers, outline.random_terms > 0);
  if (!outline.has_frailty || !spec.random) return;

  model.traits.name = "a model with a frailty";
  model.traits.has_latent_effects = true;
  model.traits.has_rows = false;
  offers.OfferEach({"random", "random.formula"});
  model.Choose("random.distribution", spec.random->distribution, {"normal", "gamma", "binary"});
  if (spec.random->distribution == "binary") offers.Offer("random.size");
  model.OfferOnly("newton", UsualVariances());
  offers.Refuse("testParallel", "");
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
    offers.Refuse(
        "link", spec.link->name,
        Cat("A frailty cannot be told from the heavy tails of the ", model.link_name(),
            " link. Use \"cloglog\", with which it multiplies the hazard, or another link."));
  }
}

}  // namespace ogive
