#include "families/describe.h"

#include "families/multinomial/multinomial.h"

namespace ogive {

void DescribeMultinomial(Description& model) {
  model.traits = {.name = "a multinomial model",
                  .outcome = Outcome::kUnordered,
                  .ratio = "odds ratio",
                  .predictions = {"probability", "linear"},
                  .has_rows = true};
  model.offers.Offer("link", {"logit"});
  model.offers.Add("missing", "model");
  DescribeCategories(model);
}

}  // namespace ogive
