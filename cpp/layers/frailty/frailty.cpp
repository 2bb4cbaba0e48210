#include "layers/frailty/frailty.h"

#include "formula/parser.h"

namespace ogive {

std::unique_ptr<FrailtyModel> AddFrailty(ModelInput& input, const ModelMaker& inner) {
  const std::vector<RandomTerm> shared = TakeRandomTerms(input.formula.right, input.frame);
  const Terms law = ParseOneSided(input.spec.random.value_or(RandomSpec()).formula.value_or("~ 1"),
                                  "random.formula");
  RejectSpecialTerms(law, "random.formula");
  if (!law.intercept) {
    Fail(kBadFormula, "random.formula needs its intercept, which sets the law at a covariate of ",
         "zero. Remove its \"- 1\" or \"0 +\".");
  }
  RequireTerms(law, input.frame);
  return std::make_unique<FrailtyModel>(inner(input), shared, law, input);
}

}  // namespace ogive
