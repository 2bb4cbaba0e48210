#include "analysis/imputation/imputation.h"

namespace ogive {
namespace {

std::string FindObstacle(const Description& model) {
  const Spec& spec = model.spec;
  if (spec.serial && spec.frame.weights) {
    return "With \"serial\" a weight counts whole series, each of which would need imputations of "
           "its own. Give each series its own rows, or set \"missing\" to \"drop\".";
  }
  if (model.outline.has_several_outcomes) {
    return "A gap is imputed from one outcome, and cbind() gives several. Fit them one at a time, "
           "or set \"missing\" to \"drop\".";
  }
  if (spec.hazard == "subdistribution" && Outline::Of(spec).facts.late_entry) {
    return "With late entry, Fine and Gray's model does not say who lasts long enough to enter, "
           "which imputation needs. Set \"hazard\" to \"cause-specific\", or \"missing\" to "
           "\"drop\".";
  }
  return "";
}

}  // namespace

void OfferImputation(Description& model) {
  model.offers.AddUnless("missing", "impute", FindObstacle(model));
  model.offers.OfferUnless("imputations", Imputes(model.spec)
                                              ? ""
                                              : "Option \"imputations\" counts the imputed copies "
                                                "of the data. Set \"missing\" to \"impute\".");
}

void WithdrawForImputation(Description& model) {
  if (!Imputes(model.spec)) return;
  model.traits.is_robust |= model.outline.facts.incomplete;
  for (const char* call : {"profile", "testParallel", "fittedCounts"}) {
    if (!model.offers.Takes(call)) continue;
    model.offers.Refuse(call,
                        Cat(call, " works on one set of data, and imputation makes many. Set ",
                            "\"missing\" to \"drop\" to use the complete rows."));
  }
}

}  // namespace ogive
