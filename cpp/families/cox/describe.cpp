#include "families/describe.h"

#include "families/cox/cox.h"

namespace ogive {

void DescribeCox(Description& model) {
  model.Choose("ties", model.spec.ties, {"efron", "breslow"});
  DescribeTimes(model, "a Cox model");
  model.traits.criterion = Criterion::kPartialLikelihood;
  model.traits.ratio = "hazard ratio";
  model.traits.has_rows = false;
  model.OfferOnly("newton", {"observed", "sandwich"});
}

}  // namespace ogive
