// Every family and layer, with the published algorithms that solve it. A new one is a folder and a
// line here.
#include <array>

#include "algorithms/describe.h"
#include "algorithms/methods.h"
#include "analysis/checks/describe.h"
#include "analysis/imputation/imputation.h"
#include "families/censored/censored.h"
#include "families/cox/cox.h"
#include "families/cure/cure.h"
#include "families/gee/gee.h"
#include "families/multinomial/multinomial.h"
#include "families/ordinal/ordinal.h"
#include "families/survival/survival.h"
#include "layers/competing/competing.h"
#include "layers/firth/firth.h"
#include "layers/frailty/frailty.h"
#include "layers/missing/missing.h"
#include "layers/mixed/mixed.h"
#include "layers/serial/serial.h"
#include "layers/survey/survey.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

using Describer = void (*)(Description&);

struct Family {
  // The option `model`.
  std::string_view name;
  // Among families of one name, the first that applies is taken.
  bool (*applies)(const Spec&);
  Describer describe;
  Describer offer_methods;
  ModelPointer (*build)(ModelInput&);
  LawPointer (*load_law)(LawInput&);
};

// Its description amends every model's, if only to say why it does not apply.
struct LayerKind {
  Describer describe;
  Describer offer_methods;
  bool (*applies)(const Spec&, const Outline&);
  ModelPointer (*build)(ModelInput&, const ModelMaker& inner);
  LawPointer (*load_law)(LawInput&, const LawMaker& inner);
};

bool Always(const Spec& /*spec*/) { return true; }
void NoMethods(Description& /*model*/) {}

// Some published algorithms move the baseline and the slopes in turn, which is slow uncentred.
void CentreForMethod(ModelInput& input) {
  if (input.spec.method != "newton") input.frame.ForbidPacks();
}

// Builds the model, and gives it the published algorithm that the spec names, if it names one.
template <auto kBuild, auto kUseMethod, class... Inner>
ModelPointer WithMethod(ModelInput& input, const Inner&... inner) {
  CentreForMethod(input);
  auto model = kBuild(input, inner...);
  kUseMethod(*model, input);
  return model;
}

ModelPointer BuildCure(ModelInput& input) {
  CentreForMethod(input);
  CureData data = ReadCureData(input);
  if (!HasSteps(input.spec) || input.facts.intervals) {
    return AddCure(input, std::move(data), BuildShortTermModel);
  }
  auto model = std::make_unique<CureModel>(input, data.terms, std::move(data.times));
  UseCureMethod(*model, input);
  return model;
}

LawPointer LoadCure(LawInput& input) { return LoadCureLaw(input, LoadShortTermLaw); }

constexpr std::array kFamilies{
    Family{"ordinal", Always, DescribeOrdinal, OfferOrdinalMethods,
           WithMethod<BuildOrdinalModel, UseOrdinalMethod>, LoadOrdinalLaw},
    Family{"multinomial", Always, DescribeMultinomial, OfferCategoryEm,
           WithMethod<BuildMultinomialModel, UseCategoryEm>, LoadMultinomialLaw},
    Family{"survival", HasCure, DescribeCure, OfferSurvivalMethods, BuildCure, LoadCure},
    Family{"survival", HasSteps, DescribeSurvival, OfferSurvivalMethods,
           WithMethod<BuildStepModel, UseStepMethod>, LoadStepLaw},
    Family{"survival", Always, DescribeSurvival, OfferSurvivalMethods,
           WithMethod<BuildSmoothModel, UseSplineEm>, LoadSmoothLaw},
    Family{"cox", IsFineGray, DescribeFineGray, NoMethods, BuildFineGrayModel, LoadCoxLaw},
    Family{"cox", Always, DescribeCox, NoMethods, BuildCoxModel, LoadCoxLaw},
    Family{"discrete-hazard", Always, DescribeDiscreteHazard, NoMethods, BuildHazardModel,
           LoadHazardLaw},
    Family{"censored", Always, DescribeCensored, OfferCensoredMcem,
           WithMethod<BuildCensoredModel, UseCensoredMcem>, LoadCensoredLaw},
    Family{"gee", Always, DescribeGee, NoMethods, BuildGeeModel, LoadGeeLaw},
};

// From the inside out.
constexpr std::array kLayers{
    LayerKind{DescribeFirth, NoMethods, HasFirth, AddFirth, LoadFirthLaw},
    LayerKind{DescribeMissing, NoMethods, ModelsMissing, AddMissing, LoadMissingLaw},
    LayerKind{DescribeSerial, NoMethods, HasSerial, AddSerial, LoadSerialLaw},
    LayerKind{DescribeFrailty, OfferFrailtyMethods, HasFrailty,
              WithMethod<AddFrailty, UseFrailtyMethod, ModelMaker>, LoadFrailtyLaw},
    LayerKind{DescribeMixed, OfferMixedMethods, HasRandomEffects,
              WithMethod<AddRandomEffects, UseMixedMethod, ModelMaker>, LoadMixedLaw},
    LayerKind{DescribeCompeting, NoMethods, HasCompeting, AddCompeting, LoadCompetingLaw},
};

const Family& FamilyOf(const Spec& spec) {
  for (const Family& family : kFamilies) {
    if (family.name == spec.model && family.applies(spec)) return family;
  }
  Fail(kInternal, "The engine has no model ", Quote(spec.model), ".");
}

// What `make` makes, inside each layer that the spec asks for.
template <class Maker, class Member>
Maker InLayers(Maker make, Member wrap, const Spec& spec) {
  const Outline outline = Outline::Of(spec);
  for (const LayerKind& layer : kLayers) {
    if (!layer.applies(spec, outline)) continue;
    make = [inner = std::move(make), outer = layer.*wrap](auto& input) {
      return outer(input, inner);
    };
  }
  return make;
}

}  // namespace

Strings ModelNames() {
  Strings names;
  for (const Family& family : kFamilies) {
    if (!Contains(names, family.name)) names.emplace_back(family.name);
  }
  return names;
}

Description Describe(const Spec& spec, const Outline& outline) {
  Description model(spec, outline);
  const Family& family = FamilyOf(spec);
  family.describe(model);
  family.offer_methods(model);
  for (const LayerKind& layer : kLayers) {
    layer.describe(model);
    if (layer.applies(spec, outline)) layer.offer_methods(model);
  }
  DescribeSurvey(model);
  OfferImputation(model);
  model.Conclude();
  WithdrawForImputation(model);
  DescribeChecks(model);
  return model;
}

ModelPointer BuildModel(ModelInput& input) {
  const Formula formula = input.formula;
  ModelPointer model =
      InLayers<ModelMaker>(FamilyOf(input.spec).build, &LayerKind::build, input.spec)(input);
  PointToMissingModel(formula, input);
  return model;
}

LawPointer LoadLaw(LawInput input) {
  const Spec& spec = input.fit.spec;
  LawPointer law = InLayers<LawMaker>(FamilyOf(spec).load_law, &LayerKind::load_law, spec)(input);
  RequireIntact(input.all_claimed());
  return law;
}

}  // namespace ogive
