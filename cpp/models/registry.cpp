#include "models/registry.h"

#include <algorithm>
#include <array>

#include "models/cox/cox.h"
#include "models/multinomial/multinomial.h"
#include "models/ordinal/ordinal.h"
#include "models/survival/survival.h"

namespace ogive {
namespace {

constexpr std::array kFamilies{
    Family{"ordinal", BuildOrdinalModel, MakeOrdinalPredictor},
    Family{"multinomial", BuildMultinomialModel, MakeMultinomialPredictor},
    Family{"survival", BuildSurvivalModel, MakeSurvivalPredictor},
    Family{"cox", BuildCoxModel, MakeCoxPredictor},
};

}  // namespace

const Family& ReadFamily(Options& spec) {
  Strings names;
  for (const Family& family : kFamilies) names.emplace_back(family.name);
  spec.RequiredText("model", QuotedList(names, "or", names.size()));
  const std::string name = spec.Choice("model", names);
  return kFamilies[std::find(names.begin(), names.end(), name) - names.begin()];
}

}  // namespace ogive
