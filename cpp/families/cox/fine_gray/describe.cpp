#include "families/describe.h"

#include "families/cox/cox.h"

namespace ogive {

void DescribeFineGray(Description& model) {
  Offers& offers = model.offers;
  model.Choose("ties", model.spec.ties, {"efron", "breslow"});
  DescribeTimes(model, "Fine and Gray's model");
  model.traits.criterion = Criterion::kPartialLikelihood;
  model.traits.ratio = "subdistribution hazard ratio";
  model.traits.has_rows = false;
  model.OfferOnly("newton", {"sandwich"});
  offers.Add("hazard", "subdistribution");
  offers.Refuse(
      "variance", "observed",
      "Fine and Gray's weights are estimated, and their errors are a sandwich that allows "
      "for that. Remove the option \"variance\".");
  offers.Refuse("ties", "exact",
                "Exact ties count whole rows, and Fine and Gray's model weights them. Set \"ties\" "
                "to \"efron\".");
  offers.Refuse("nonParallel",
                "Effects cannot change over time in Fine and Gray's model. They can with "
                "\"hazard\" set to \"cause-specific\".");
  offers.Refuse("testParallel",
                "testParallel does not apply to Fine and Gray's model. Set its predictions beside "
                "cumulativeIncidence, or test the cause-specific hazards.");
}

}  // namespace ogive
