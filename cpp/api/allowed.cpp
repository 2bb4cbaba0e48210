// `allowed` tries each value of each option on the spec, and reports what the model's description
// then objects to. So it says just what `fit` would.
#include <algorithm>

#include "analysis/checks/describe.h"
#include "api/operations.h"
#include "api/read_spec.h"
#include "model/catalogue.h"

namespace ogive {
namespace {

struct Trial {
  std::string option;
  // Stands for any value that is not a name. Null for an option that takes names alone.
  Value example;
  Strings names;
};

std::vector<Trial> ListTrials() {
  const Value empty = Value::Record({});
  Strings links;
  for (const LinkKind& kind : LinkKinds()) links.emplace_back(kind.name);
  return {
      {"link", {}, links},
      {"type", {}, {"cumulative", "continuation", "continuation-backward", "adjacent"}},
      {"nonParallel", "~ x"},
      {"scale", "~ x"},
      {"cure", "~ 1"},
      {"baseline", {}, {"step", "spline", "weibull", "exponential", "loglogistic", "lognormal"}},
      {"spline", empty},
      {"spline.degree", 2},
      {"spline.knots", 3, {"aic", "bic", "qic"}},
      {"spline.placement", {}, {"equal", "quantile"}},
      {"spline.boundary", Vector{0, 1}},
      {"breaks", 1},
      {"ties", {}, {"efron", "breslow", "exact"}},
      {"competing", "competing"},
      {"hazard", {}, {"cause-specific", "subdistribution"}},
      {"distribution",
       {},
       {"gaussian", "logistic", "weibull", "exponential", "lognormal", "loglogistic"}},
      {"family", {}, {"gaussian", "binomial", "poisson", "ordinal"}},
      {"correlation", {}, {"independence", "exchangeable", "ar1", "unstructured"}},
      {"random", empty},
      {"random.distribution", {}, {"normal", "uniform", "gamma", "binary", "discrete"}},
      {"random.structure", {}, {"unstructured", "diagonal", "shared"}},
      {"random.formula", "~ x"},
      {"random.size", "estimate"},
      {"random.classes", 3},
      {"random.truncation", {}, {"marginal", "conditional"}},
      {"quadrature", empty},
      {"quadrature.points", 7},
      {"quadrature.samples", 512},
      {"quadrature.adaptive", false},
      {"serial", empty},
      {"serial.order", 2},
      {"serial.particles", 512},
      {"cluster", "cluster"},
      {"time", "time"},
      {"weights", "weights"},
      {"subset", "x > 0"},
      {"survey", empty},
      {"survey.weights", "weights"},
      {"survey.strata", "strata"},
      {"survey.cluster", "cluster"},
      {"survey.fpc", "fpc"},
      {"levels", empty},
      {"missing", {}, {"drop", "model", "impute"}},
      {"imputations", 20},
      {"penalty", {}, {"none", "firth"}},
      {"method",
       {},
       {"newton", "gee", "gee2", "slr", "elr", "wls", "em", "mcem", "mcqem", "fisher-scoring",
        "dca", "recursive", "quasi-newton", "po-mixture-dca", "po-mixture-recursive",
        "ph-mixture"}},
      {"variance",
       {},
       {"observed", "sandwich", "outer-product", "expected", "louis", "quadratic-fit",
        "imputation"}},
      {"smallSample", true},
      {"accelerate", false},
      {"seed", 1},
      {"tolerance", 1e-8},
      {"maxIterations", 100},
      {"level", 0.9},
  };
}

// A null value removes the option.
Value With(Value spec, const std::string& option, Value value) {
  const size_t dot = option.find('.');
  if (dot == std::string::npos) return spec.Set(option, std::move(value));
  const std::string parent = option.substr(0, dot);
  if (!value.is_null() || !spec[parent].is_null()) {
    spec.At(parent).Set(option.substr(dot + 1), std::move(value));
  }
  return spec;
}

// A family of links stands for its members that have no name of their own.
Value Named(const std::string& option, const std::string& name) {
  const LinkKind* kind = option == "link" ? FindLinkKind(name) : nullptr;
  if (kind == nullptr || !kind->takes_parameter()) return name;
  return Value::Record({{name, kind->least + 2.5}});
}

Description DescribeGiven(const Value& given) {
  const Spec spec = ReadSpec(given);
  return Describe(spec, Outline::Of(spec));
}

class Assessor {
 public:
  explicit Assessor(Value spec) : spec_(std::move(spec)), present_(DescribeGiven(spec_)) {}

  const Description& present() const { return present_; }

  Value Option(const Trial& trial) const {
    std::optional<Conflict> conflict;
    const auto try_value = [&](Value value) {
      return Objection(trial.option, DescribeGiven(With(spec_, trial.option, std::move(value))));
    };
    Strings names = DescribeGiven(With(spec_, trial.option, {})).offers.Values(trial.option);
    for (const std::string& name : trial.names) {
      if (!Contains(names, name)) names.push_back(name);
    }
    Strings values;
    Value::List refused;
    for (const std::string& name : names) {
      const std::optional<Conflict> found = try_value(Named(trial.option, name));
      if (!found) {
        values.push_back(name);
        continue;
      }
      refused.push_back(
          Value::Record({{"value", name}, {"option", found->option}, {"reason", found->reason}}));
      if (!conflict) conflict = found;
    }
    if (!values.empty()) conflict.reset();
    Value verdict = Verdict(trial.example.is_null() ? conflict : try_value(trial.example));
    if (!names.empty()) verdict.Set("values", values).Set("refused", std::move(refused));
    return verdict;
  }

  // A feature of the formula, which `add` writes into the outline.
  Value Feature(const std::string& feature, void (*add)(Outline&)) const {
    const Spec spec = ReadSpec(spec_);
    Outline outline = present_.outline;
    add(outline);
    outline.has_frailty = AsksForFrailty(spec, outline.random_terms);
    return Verdict(Objection(feature, Describe(spec, outline)));
  }

  Value Call(const std::string& call) const {
    std::string reason = ObstacleTo(present_, call);
    return Verdict(reason.empty() ? std::nullopt
                                  : std::optional<Conflict>({call, std::move(reason)}));
  }

 private:
  // What `changed` has against the option itself, or else against another that was fine before.
  std::optional<Conflict> Objection(const std::string& option, const Description& changed) const {
    std::optional<Conflict> other;
    for (const Conflict& conflict : changed.conflicts) {
      if (conflict.kind == Conflict::Kind::kNeed) continue;
      if (conflict.option == option || option.starts_with(conflict.option + ".")) return conflict;
      const auto same = [&](const Conflict& old) { return old.option == conflict.option; };
      const std::vector<Conflict>& before = present_.conflicts;
      if (!other && std::none_of(before.begin(), before.end(), same)) other = conflict;
    }
    return other;
  }

  static Value Verdict(const std::optional<Conflict>& conflict) {
    Value verdict = Value::Record({{"allowed", !conflict}});
    if (conflict) verdict.Set("option", conflict->option).Set("reason", conflict->reason);
    return verdict;
  }

  Value spec_;
  Description present_;
};

void AddRandomTerm(Outline& outline) {
  outline.random_terms = std::max<size_t>(outline.random_terms, 1);
  outline.grouping_factors = std::max<size_t>(outline.grouping_factors, 1);
}

Value JudgeFeatures(const Assessor& assessor) {
  Value features;
  const auto add = [&](const char* name, const char* option, void (*use)(Outline&)) {
    features.Set(name, assessor.Feature(option, use));
  };
  add("randomEffects", "randomEffects", AddRandomTerm);
  add("randomSlopes", "randomEffects", [](Outline& outline) {
    AddRandomTerm(outline);
    outline.has_random_slopes = true;
  });
  add("strata", "strata", [](Outline& outline) { outline.has_strata = true; });
  add("interval", "interval",
      [](Outline& outline) { outline.has_ranges = outline.facts.intervals = true; });
  add("lateEntry", "lateEntry", [](Outline& outline) { outline.facts.late_entry = true; });
  add("severalOutcomes", "severalOutcomes",
      [](Outline& outline) { outline.has_several_outcomes = true; });
  for (const char* call :
       {"frailty", "testParallel", "profile", "fittedCounts", "simulate", "assess", "optimism"}) {
    features.Set(call, assessor.Call(call));
  }
  return features;
}

Value WriteTraits(const Description& model) {
  const Traits& traits = model.traits;
  // In the order of the enumerations.
  const Strings outcomes{"ordered", "unordered", "time", "censored-number", "mean"};
  const Strings criteria{"full", "partial", "penalised", "composite", "none"};
  return Value::Record({{"outcome", outcomes[static_cast<size_t>(traits.outcome)]},
                        {"likelihood", criteria[static_cast<size_t>(traits.criterion)]},
                        {"likelihoodRatio", traits.has_likelihood_ratio()},
                        {"ratio", traits.ratio.empty() ? Value() : Value(traits.ratio)},
                        {"predictions", traits.predictions},
                        {"method", model.spec.method},
                        {"variance", model.spec.variance}});
}

}  // namespace

Value Allowed(const Value& given) {
  Value spec = Options(given).values();
  if (spec["formula"].is_null()) spec.Set("formula", "");
  const Assessor assessor(std::move(spec));
  Value options;
  for (const Trial& trial : ListTrials()) options.Set(trial.option, assessor.Option(trial));
  Value::List conflicts;
  for (const Conflict& conflict : assessor.present().conflicts) {
    conflicts.push_back(Value::Record({{"option", conflict.option},
                                       {"reason", conflict.reason},
                                       {"needed", conflict.kind == Conflict::Kind::kNeed}}));
  }
  Value residuals;
  for (const std::string& type : ResidualTypes())
    residuals.Set(type, assessor.Call(Cat("residuals.", type)));
  return Value::Record({{"options", options},
                        {"residuals", residuals},
                        {"features", JudgeFeatures(assessor)},
                        {"conflicts", conflicts},
                        {"traits", WriteTraits(assessor.present())}});
}

}  // namespace ogive
