#include "layers/serial/serial.h"
#include "model/description.h"

namespace ogive {

void DescribeSerial(Description& model) {
  const Spec& spec = model.spec;
  const Outline& outline = model.outline;
  Offers& offers = model.offers;
  if (offers.Takes("serial") && !model.traits.has_rows) {
    offers.Refuse("serial", Cat("Option \"serial\" does not apply to ", model.traits.name, "."));
  }
  if (!spec.serial || !offers.Takes("serial")) return;
  model.traits.name = "a model with \"serial\"";
  model.traits.has_latent_effects = model.traits.models_clusters = true;
  model.traits.has_rows = false;
  std::erase(model.traits.predictions, "quantile");
  model.OfferOnly("newton", {"observed"});
  if (model.OfferMethod("mcem")) offers.Offer("accelerate");
  offers.Refuse("testParallel", "");
  offers.Offer("time");
  if (!spec.time) {
    model.conflicts.push_back(
        {"time",
         "Option \"serial\" needs the option \"time\": the column that numbers "
         "the steps of each series. The order of the rows is never used.",
         Conflict::Kind::kNeed});
  }

  const bool is_cauchy = model.link_name() == "cauchit";
  if (spec.serial->order > 1 || is_cauchy) offers.Offer("serial.particles");
  if (spec.link && MakeLink(*spec.link)->has_heavy_tails() && !is_cauchy) {
    offers.Refuse("link", spec.link->name,
                  Cat("With \"serial\", sums of innovations need a law with light tails, or "
                      "Cauchy's. Use \"cauchit\" or \"logit\" in place of the ",
                      model.link_name(), " link."));
  }

  // The filter runs inside the integral over random effects, so this layer takes those too.
  offers.OfferUnless(
      "randomEffects",
      outline.grouping_factors > 1
          ? "With \"serial\", all the random terms must be for one grouping, as in (1 + time | id)."
          : "");
  if (outline.random_terms == 0) return;
  offers.Offer("random");
  offers.Offer("random.distribution", {"normal"});
  offers.Offer("random.structure", {"unstructured", "diagonal", "shared"});
}

}  // namespace ogive
