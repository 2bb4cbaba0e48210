#include "api/registry.h"

#include <algorithm>
#include <array>

#include "algorithms/describe.h"
#include "families/censored/censored.h"
#include "families/cox/cox.h"
#include "families/cure/cure.h"
#include "families/gee/gee.h"
#include "families/multinomial/multinomial.h"
#include "families/ordinal/ordinal.h"
#include "families/survival/survival.h"
#include "layers/firth/firth.h"
#include "layers/frailty/frailty.h"
#include "layers/missing/missing.h"
#include "layers/mixed/mixed.h"
#include "layers/serial/serial.h"

namespace ogive {
namespace {

constexpr std::array kFamilies{
    Family{"ordinal", BuildOrdinalModel, MakeOrdinalPredictor},
    Family{"multinomial", BuildMultinomialModel, MakeMultinomialPredictor},
    Family{"survival", BuildSurvivalModel, MakeSurvivalPredictor},
    Family{"cox", BuildCoxModel, MakeCoxPredictor},
    Family{"discrete-hazard", BuildHazardModel, MakeHazardPredictor},
    Family{"censored", BuildCensoredModel, MakeCensoredPredictor},
    Family{"gee", BuildGeeModel, MakeGeePredictor},
};

struct Described {
  std::string_view name;
  void (*family)(Description&);
  void (*methods)(Description&) = nullptr;
};

constexpr std::array kDescribed{
    Described{"ordinal", DescribeOrdinal, OfferOrdinalMethods},
    Described{"multinomial", DescribeMultinomial, OfferCategoryEm},
    Described{"survival", DescribeSurvival, OfferSurvivalMethods},
    Described{"cox", DescribeCox},
    Described{"discrete-hazard", DescribeDiscreteHazard},
    Described{"censored", DescribeCensored, OfferCensoredMcem},
    Described{"gee", DescribeGee},
};

}  // namespace

Strings ModelNames() {
  Strings names;
  for (const Family& family : kFamilies) names.emplace_back(family.name);
  return names;
}

Description Describe(const Spec& spec, const Outline& outline) {
  Description model(spec, outline);
  for (const Described& entry : kDescribed) {
    if (entry.name != spec.model) continue;
    (spec.cure && spec.model == "survival" ? DescribeCure : entry.family)(model);
    if (entry.methods != nullptr) entry.methods(model);
  }
  for (const auto amend : {DescribeFirth, DescribeMissing, DescribeSerial, DescribeFrailty,
                           OfferFrailtyMethods, DescribeMixed, OfferMixedMethods}) {
    amend(model);
  }
  model.Conclude();
  return model;
}

const Family& ReadFamily(Options& spec) {
  Strings names;
  for (const Family& family : kFamilies) names.emplace_back(family.name);
  spec.RequiredText("model", QuotedList(names, "or", names.size()));
  const std::string name = spec.Choice("model", names);
  return kFamilies[std::find(names.begin(), names.end(), name) - names.begin()];
}

std::unique_ptr<Model> BuildModel(const Family& family, ModelInput& input) {
  if (input.spec.Choice("missing", {"drop", "model"}) == "model")
    return BuildMissingModel(family, input);
  if (input.spec.Has("serial")) return BuildSerialModel(family, input);
  if (AsksForFrailty(family, input)) return BuildFrailtyModel(family, input);
  if (!input.formula.right.random.empty()) return BuildMixedModel(family, input);
  const Formula formula = input.formula;
  std::unique_ptr<Model> model = family.build(input);
  PointToMissingModel(formula, input);
  return model;
}

std::unique_ptr<Predictor> MakePredictor(const PredictorInput& input) {
  Options spec(input.fit["spec"]);
  std::unique_ptr<Predictor> predictor =
      spec.Has("serial") ? MakeSerialPredictor(input) : ReadFamily(spec).predictor(input);
  if (!input.fit["state"]["frailty"].is_null()) {
    return MakeFrailtyPredictor(std::move(predictor), input);
  }
  if (input.fit["state"]["random"].is_null()) return predictor;
  return MakeMixedPredictor(std::move(predictor), input);
}

}  // namespace ogive
