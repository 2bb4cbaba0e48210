#include "models/registry.h"

#include <algorithm>
#include <array>

#include "models/censored/censored.h"
#include "models/cox/cox.h"
#include "models/frailty/frailty.h"
#include "models/gee/gee.h"
#include "models/missing/missing.h"
#include "models/mixed/mixed.h"
#include "models/multinomial/multinomial.h"
#include "models/ordinal/ordinal.h"
#include "models/serial/serial.h"
#include "models/survival/survival.h"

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

}  // namespace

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
