#include "analysis/imputation/imputation.h"

namespace ogive {
namespace {

std::string FindObstacle(const Description& model) {
  const Spec& spec = model.spec;
  const auto ties_rows = [](std::string_view cause) {
    return Cat("A gap is imputed from its own row's outcome, which would bias a model where ",
               cause,
               ". Use a random term or the option \"cluster\", or set \"missing\" to \"drop\".");
  };
  if (spec.serial) return ties_rows("\"serial\" ties each row to the next");
  if (!spec.correlation.empty() && spec.correlation != "independence")
    return ties_rows("a working \"correlation\" ties the rows together");
  if (model.outline.has_several_outcomes) {
    return "A gap is imputed from one outcome, and cbind() gives several. Fit them one at a time, "
           "or set \"missing\" to \"drop\".";
  }
  if (spec.competing) {
    return "Imputation does not allow for what the competing events say of a missing covariate. "
           "Set \"missing\" to \"drop\".";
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
