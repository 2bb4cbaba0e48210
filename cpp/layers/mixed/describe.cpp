#include "layers/integrated.h"
#include "layers/mixed/mixed.h"
#include "model/description.h"

namespace ogive {
namespace {

void DescribeIntegration(Description& model) {
  const QuadratureSpec asked = model.spec.quadrature.value_or(QuadratureSpec());
  const bool crossed = model.outline.facts.crossed;
  const bool uniform = model.spec.random && model.spec.random->distribution == "uniform";
  Offers& offers = model.offers;
  offers.Offer("quadrature");
  offers.OfferUnless(
      "quadrature.samples",
      asked.points > 0 || uniform || model.outline.grouping_factors > 1
          ? "Quasi-Monte Carlo, which quadrature.samples asks for, takes the place of "
            "points, and is for normal effects of one grouping factor."
          : "");
  if (crossed && asked.points > 1) {
    offers.Refuse("quadrature",
                  "Crossed factors, and more than two nested ones, are integrated by Laplace's "
                  "approximation. Remove the option \"quadrature\", or give it one point.");
  }
  if ((crossed || asked.points == 1) && (uniform || !asked.adaptive)) {
    model.conflicts.push_back(
        {"quadrature",
         "Laplace's approximation, which one point and crossed factors use, is adaptive and for "
         "normal effects only. Use more points, with one factor or two nested ones."});
  }
}

}  // namespace

void DescribeMixed(Description& model) {
  Offers& offers = model.offers;
  if (model.traits.has_latent_effects) return;
  if (!model.traits.has_rows) {
    offers.Refuse("randomEffects",
                  Cat("Random terms do not apply to ", model.traits.name,
                      ". They work with ordinal, multinomial, survival, discrete-hazard, Cox and ",
                      "censored models; for errors that allow for clusters in another model, use ",
                      "the option \"cluster\"."));
    return;
  }
  offers.Offer("randomEffects");
  if (model.outline.random_terms == 0) return;

  model.traits.name += " with random effects";
  model.traits.has_latent_effects = true;
  model.traits.has_rows = false;
  offers.Offer("random");
  for (const char* law : {"normal", "uniform"}) offers.Add("random.distribution", law);
  offers.Offer("random.structure", {"unstructured", "diagonal", "shared"});
  DescribeIntegration(model);

  DescribeIntegrated(model);
  if (!model.outline.facts.crossed) return;
  for (const char* variance : {"sandwich", "outer-product"}) {
    offers.Refuse("variance", variance,
                  Cat("Crossed factors tie all the rows together, which leaves variance ",
                      Quote(variance), " no independent clusters. Use \"observed\"."));
  }
}

}  // namespace ogive
