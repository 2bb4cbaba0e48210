#include "model/description.h"

#include <array>

namespace ogive {
namespace {

struct Scope {
  std::string_view option;
  std::string_view words;
};

// Where each option or feature does apply, for a refusal that has no more particular reason.
constexpr std::array kScopes{
    Scope{"link",
          "It is for ordinal, survival and discrete-hazard models, and a gee of categories"},
    Scope{"type", "It says what each cut of an ordinal model compares"},
    Scope{"nonParallel",
          "It is for ordinal, discrete-hazard and Cox models, and the step and spline baselines"},
    Scope{"scale", "It is for ordinal and censored models"},
    Scope{"cure", "It is for model \"survival\""},
    Scope{"baseline", "It is for model \"survival\""},
    Scope{"breaks",
          "It groups the times of a step baseline or a discrete hazard, or says when the effects "
          "in \"nonParallel\" change"},
    Scope{"spline", "It shapes a spline baseline, or s() terms"},
    Scope{"spline.boundary", "It is for a spline baseline"},
    Scope{"ties", "It is for model \"cox\""},
    Scope{"distribution", "It is for model \"censored\""},
    Scope{"family", "It is for model \"gee\""},
    Scope{"correlation", "It is for model \"gee\""},
    Scope{"time", "It orders the rows of a \"cluster\" in a gee, or a series with \"serial\""},
    Scope{"serial", "It applies to model \"ordinal\". Use a random term or the option \"cluster\""},
    Scope{"serial.particles", "Only an order above 1 and link \"cauchit\" use particles"},
    Scope{"quadrature", "It says how the effects of ( | ) terms are integrated"},
    Scope{"random", "It describes the effects of ( | ) terms, or a frailty"},
    Scope{"random.structure", "It is for the normal or uniform effects of ( | ) terms"},
    Scope{"random.truncation", "It is for late entry in model \"survival\""},
    Scope{"random.size", "It is for a binary frailty"},
    Scope{"random.classes", "It is for a frailty with random.distribution \"discrete\""},

    Scope{"smallSample", "It corrects the variance \"sandwich\", as a survey's is already"},
    Scope{
        "strata",
        "strata() is for models of times and censored numbers. Here, write factor() in its place"},
    Scope{"interval", "Interval() is for ordinal, multinomial, survival and censored models"},
    Scope{"lateEntry", "Late entry is for models of times and censored numbers"},
    Scope{"severalOutcomes", "cbind() is for model \"gee\""},
    Scope{"fittedCounts",
          "Fitted counts need an outcome that is one of a few categories in every row. For times, "
          "set predictions beside kaplanMeier"},
    Scope{"testParallel",
          "It tests whether the slopes of an ordinal or survival model "
          "are the same at every cut or time"},
};

}  // namespace

const Strings& UsualVariances() {
  static const Strings kNames{"observed", "sandwich", "outer-product"};
  return kNames;
}

Description::Description(Spec given, const Outline& its_outline)
    : spec(std::move(given)), outline(its_outline) {
  OfferOnly("newton", UsualVariances());
  offers.Offer("missing", {"drop"});
  offers.Offer("penalty", {"none"});
  offers.OfferEach({"simulate", "weights"});
  if (!outline.has_smooths) return;
  offers.Offer("spline");
  offers.Offer("spline.knots", {"aic", "bic"});
  offers.Offer("spline.placement", {"quantile", "equal"});
}

void Description::Choose(const std::string& option, std::string& choice, const Strings& values) {
  offers.Offer(option, values);
  if (choice.empty()) choice = values.front();
}

void Description::ChooseLink(const std::string& usual) {
  for (const LinkKind& kind : LinkKinds()) offers.Add("link", std::string(kind.name));
  offers.Prefer("link", usual);
  if (!spec.link) spec.link = {usual};
}

void Description::FixLink(const std::string& link, const std::string& reason) {
  offers.Refuse("link", reason);
  offers.Add("link", link);
  if (!spec.link) spec.link = {link};
}

std::string Description::link_name() const { return spec.link ? LinkName(*spec.link) : ""; }

void Description::OfferOnly(const std::string& method, const Strings& variances) {
  offers.Offer("method", {method});
  offers.Offer("variance", variances);
  offers.Refuse("accelerate", "");
}

bool Description::OfferMethod(const std::string& method, const std::string& obstacle) {
  offers.AddUnless("method", method, obstacle);
  return obstacle.empty() && spec.method == method;
}

void Description::ChooseVariance() {
  if (spec.cluster && !traits.models_clusters) offers.Prefer("variance", "sandwich");
  if (spec.variance.empty()) spec.variance = offers.Values("variance").front();
  const bool is_sandwich = spec.variance == "sandwich";
  if (is_sandwich && !traits.is_survey) offers.Offer("smallSample");
  const bool by_unit = is_sandwich || spec.variance == "outer-product";
  if (traits.is_survey && !traits.models_clusters) {
    offers.Refuse("cluster", "With \"survey\", give the clusters as \"survey.cluster\".");
  } else if (traits.models_clusters || by_unit) {
    offers.Offer("cluster");
  } else if (offers.Takes("variance", "sandwich")) {
    offers.Refuse("cluster", Cat("Option \"cluster\" does not apply with variance ",
                                 Quote(spec.variance), ". Remove one of the two."));
  } else {
    offers.Refuse("cluster",
                  Cat("Option \"cluster\" does not apply here, because it needs sandwich "
                      "errors. ",
                      ObstacleTo(*this, "variance", "sandwich")));
  }
  traits.is_robust = is_sandwich || (spec.cluster && !traits.models_clusters);
  offers.OfferUnless(
      "profile",
      traits.has_likelihood_ratio()
          ? ""
          : "A profile rests on the likelihood, which this fit's method or sandwich errors do "
            "not. Use the fit's own intervals, or a model with a likelihood and without "
            "\"method\", \"variance\", \"cluster\" and \"survey\".");
}

void Description::Conclude() {
  if (spec.method.empty()) spec.method = offers.Values("method").front();
  if (!offers.Takes("accelerate")) {
    offers.Refuse(
        "accelerate",
        Cat("Option \"accelerate\" does not apply to a fit by method ", Quote(spec.method),
            ". It is for methods that iterate to a fixed point, such as \"em\"."));
  }
  ChooseVariance();
  std::vector<Conflict> found;
  const auto check = [&](const Stated& stated, Conflict::Kind kind) {
    std::string reason = ObstacleTo(*this, stated.option, stated.value);
    if (!reason.empty()) found.push_back({stated.option, std::move(reason), kind});
  };
  if (outline.random_terms > 0 && outline.has_frailty) check({"frailty"}, Conflict::Kind::kOption);
  if (outline.random_terms > 0)
    check({"randomEffects"},
          outline.has_frailty ? Conflict::Kind::kFormula : Conflict::Kind::kOption);
  for (const Stated& stated : ListStated(spec)) check(stated, Conflict::Kind::kOption);
  for (const auto& [feature, used] : {std::pair("strata", outline.has_strata),
                                      {"interval", outline.facts.intervals},
                                      {"lateEntry", outline.facts.late_entry},
                                      {"severalOutcomes", outline.has_several_outcomes}}) {
    if (used) check({feature}, Conflict::Kind::kFormula);
  }
  conflicts.insert(conflicts.begin(), found.begin(), found.end());
}

std::string ObstacleTo(const Description& model, const std::string& option,
                       const std::string& value) {
  const Offers& offers = model.offers;
  if (offers.Takes(option, value)) return "";
  std::string reason = offers.Reason(option, value);
  const Strings values = offers.Values(option);
  const std::string others = QuotedList(values, "or", values.size());
  if (!reason.empty()) {
    return option == "method" ? Cat(reason, " For this model use ", others, ".") : reason;
  }
  if (!values.empty()) {
    return Cat("Option ", Quote(option), " must be ", others, " here, not ", Quote(value), ".");
  }
  reason = Cat("Option ", Quote(option), " does not apply to ", model.traits.name, " like this.");
  for (const Scope& scope : kScopes) {
    if (scope.option != option) continue;
    if (!scope.words.starts_with("It ")) return Cat(scope.words, ".");
    reason += Cat(" ", scope.words, ".");
  }
  return reason;
}

}  // namespace ogive
