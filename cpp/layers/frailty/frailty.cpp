#include "layers/frailty/frailty.h"

#include "layers/frailty/frailty_model.h"

namespace ogive {
namespace {

bool IsText(const Value& value, const Strings& choices) {
  return value.kind() == Value::Kind::kText && Contains(choices, value.AsText());
}

std::vector<RandomTerm> TakeSharedTerm(ModelInput& input) {
  std::vector<RandomTerm> terms = TakeRandomTerms(input.formula.right, input.frame);
  if (terms.empty()) return terms;
  if (terms.size() > 1 || !terms[0].terms.terms.empty()) {
    Fail(kBadFormula,
         "A frailty is shared through one term of the form (1 | g). Random slopes and ",
         "several grouping factors need normal effects with no random.formula.");
  }
  return terms;
}

Terms ReadLaw(ModelInput& input) {
  Options& random = input.spec.Nested("random");
  random.RejectUnknown({"distribution", "formula", "truncation", "size", "structure"});
  Terms law = ParseOneSided(random.Text("formula").value_or("~ 1"), "random.formula");
  RejectSpecialTerms(law, "random.formula");
  if (!law.intercept) {
    Fail(kBadFormula, "random.formula needs its intercept, which sets the law at a covariate of ",
         "zero. Remove its \"- 1\" or \"0 +\".");
  }
  RequireTerms(law, input.frame);
  return law;
}

void RejectOtherOptions(const Family& family, Options& spec) {
  if (family.name != "survival") {
    Fail(kBadOption, "random.formula and the gamma and binary distributions describe a frailty, ",
         "which needs model \"survival\". Its step baseline takes the place of a Cox model's; ",
         "other models take normal or uniform effects through a ( | ) term.");
  }
  if (spec.Has("cure")) {
    Fail(kBadOption,
         "A model has either a frailty or a cured fraction. Remove \"random\" or \"cure\".");
  }
  if (spec.Has("quadrature")) {
    Fail(kBadOption, "Option \"quadrature\" does not apply to a frailty, whose integral is always ",
         "taken to full accuracy. Remove it.");
  }
  if (spec.Has("link") && ReadLink(spec)->has_heavy_tails()) {
    Fail(kBadOption, "A frailty cannot be told from the heavy tails of the ",
         LinkName(spec.values()["link"]),
         " link. Use \"cloglog\", with which it multiplies the hazard, or another link.");
  }
}

}  // namespace

bool AsksForFrailty(const Family& family, const ModelInput& input) {
  const Value& random = input.spec.values()["random"];
  if (random.kind() != Value::Kind::kRecord) return false;
  return !random["formula"].is_null() || IsText(random["distribution"], {"gamma", "binary"}) ||
         (family.name == "survival" && input.formula.right.random.empty());
}

std::unique_ptr<Model> BuildFrailtyModel(const Family& family, ModelInput& input) {
  Options& spec = input.spec;
  RejectOtherOptions(family, spec);
  // A frailty multiplies the hazard, unless the spec says otherwise.
  if (!spec.Has("link") && !IsText(spec.values()["baseline"], {"loglogistic", "lognormal"})) {
    spec.RecordedChoice("link", {"cloglog"});
  }
  const std::vector<RandomTerm> shared = TakeSharedTerm(input);
  const Terms law = ReadLaw(input);
  return std::make_unique<FrailtyModel>(family.build(input), shared, law, input);
}

}  // namespace ogive
