#include "families/censored/censored.h"
#include "model/description.h"

namespace ogive {
namespace {

const std::vector<ErrorLaw>& ErrorLaws() {
  static const std::vector<ErrorLaw> kLaws{
      {"gaussian", "probit", false}, {"logistic", "logit", false},
      {"weibull", "cloglog", true},  {"exponential", "cloglog", true, false},
      {"lognormal", "probit", true}, {"loglogistic", "logit", true}};
  return kLaws;
}

}  // namespace

const ErrorLaw& ErrorLaw::Named(const std::string& name) {
  for (const ErrorLaw& law : ErrorLaws()) {
    if (law.name == name) return law;
  }
  return ErrorLaws().front();
}

void DescribeCensored(Description& model) {
  Strings names;
  for (const ErrorLaw& law : ErrorLaws()) names.push_back(law.name);
  model.Choose("distribution", model.spec.distribution, names);
  const ErrorLaw& law = ErrorLaw::Named(model.spec.distribution);
  model.traits = {.name = "a censored model",
                  .outcome = Outcome::kCensoredNumber,
                  .ratio = law.logged ? "time ratio" : "",
                  .predictions = {"quantile", "mean", "survival", "cumulative", "linear"},
                  .has_rows = true};
  if (law.logged) model.traits.predictions.emplace_back("restricted-mean");
  model.offers.OfferEach({"interval", "lateEntry"});
  model.offers.Add("missing", "model");
  for (const char* spread : {"scale", "strata"}) {
    model.offers.OfferUnless(spread, law.has_scale
                                         ? ""
                                         : "The exponential distribution fixes the scale at one. "
                                           "For a \"scale\" formula or strata(), use distribution "
                                           "\"weibull\".");
  }
}

}  // namespace ogive
