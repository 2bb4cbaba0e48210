#include "layers/missing/missing.h"
#include "model/description.h"

namespace ogive {
namespace {

std::string FindObstacle(const Description& model) {
  const Spec& spec = model.spec;
  if (spec.serial) {
    return "Missing covariates cannot be modelled with the option \"serial\", which ties each row "
           "to the next. Set \"missing\" to \"drop\".";
  }
  if (!model.offers.Takes("missing", "model") || !model.traits.has_rows) {
    return Cat("Missing covariates cannot be modelled with ", model.traits.name,
               ", whose estimates do not maximise a likelihood of separate rows. Set \"missing\" ",
               "to \"impute\" or \"drop\".");
  }
  const Outline::Facts& facts = model.outline.facts;
  if (HasLatentEffects(spec, model.outline) && model.traits.selects_entrants && facts.late_entry &&
      facts.incomplete) {
    return "The law of missing covariates is that among the rows that enter, so with late entry "
           "that of the random effects or frailty must be too. Set random.truncation to "
           "\"conditional\", or \"missing\" to \"drop\".";
  }
  return "";
}

}  // namespace

void DescribeMissing(Description& model) {
  const Spec& spec = model.spec;
  Offers& offers = model.offers;
  if (std::string obstacle = FindObstacle(model); !obstacle.empty())
    return offers.Refuse("missing", "model", std::move(obstacle));
  if (spec.missing != "model" || !model.outline.facts.incomplete) return;
  model.OfferOnly("newton", {"observed", "sandwich"});
  offers.Refuse("testParallel",
                "testParallel does not apply while missing covariates are modelled. Set "
                "\"missing\" to \"drop\" to test on the complete rows.");
  if (HasLatentEffects(spec, model.outline)) {
    if (spec.method.empty() || spec.method == "newton") return;
    model.conflicts.push_back(
        {"method",
         "The published algorithms fill in either missing covariates or latent effects, and not "
         "both. Use method \"newton\"."});
    return;
  }
  for (const char* method : {"em", "mcem"}) {
    if (!model.OfferMethod(method)) continue;
    offers.Add("variance", "louis");
    offers.Offer("accelerate");
  }
}

}  // namespace ogive
