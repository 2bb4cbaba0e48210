#include "algorithms/steps/step_methods.h"
#include "design/design.h"
#include "design/linear_predictors.h"
#include "families/cure/cure.h"
#include "families/cure/cure_likelihood.h"
#include "families/survival/survival_model.h"
#include "numeric/distributions.h"
#include "solver/newton.h"

namespace ogive {
namespace {

// A row that meets no finite step says nothing of the short term, and one that meets no step at all
// says nothing of the long term either.
Vector InformativeWeights(const CureSteps& steps, Vector weights, bool long_term) {
  const Brackets& brackets = steps.brackets;
  for (size_t row = 0; row < weights.size(); ++row) {
    const int32_t lower = brackets.lower[row];
    const bool entered_late = !steps.entry.empty() && steps.entry[row] != brackets.open_below();
    const bool meets_finite =
        entered_late || std::min(lower, brackets.upper[row]) < brackets.open_below();
    const bool meets_any = steps.event[row] != 0 || lower != brackets.open_below();
    if (!(long_term ? meets_any : meets_finite)) weights[row] = 0;
  }
  return weights;
}

class CureModel final : public Model {
 public:
  CureModel(ModelInput& input, const Terms& cure, SurvivalData data)
      : warnings_(input.warnings),
        level_(input.spec.ConfidenceLevel()),
        response_(std::move(data.response)),
        timeline_(std::move(data.timeline)),
        steps_(response_, input.frame.weights(), timeline_),
        short_term_(Build(input.formula.right, input.frame, false)),
        long_term_(Build(cure, input.frame, true)),
        likelihood_(steps_, short_term_.matrix, long_term_.matrix, input.frame.weights()) {}

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<Method> Methods() const override {
    std::vector<Method> methods = Model::Methods();
    if (!steps_.entry.empty()) return methods;
    AppendStepMethods({likelihood_, steps_.brackets, steps_.event,
                       [this](const Vector& parameters) {
                         return CureTransform(
                             LinearPredictors(short_term_.matrix,
                                              parameters.data() + likelihood_.first_short_term()),
                             LongTerm(parameters));
                       }},
                      false, methods);
    for (size_t m = 1; m < methods.size(); ++m) {
      methods[m].solve = [this, solve = methods[m].solve](const SolverSettings& settings) {
        return CompareWithNewton(solve(settings), settings.tolerance);
      };
    }
    return methods;
  }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = "short-term hazard ratio"}, short_term_.encoding,
                 parameters, likelihood_.first_short_term(), coefficients);
    AppendSlopes({.part = "cure", .ratio = "long-term hazard ratio"}, long_term_.encoding,
                 parameters, likelihood_.first_long_term(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"the order of event times", {"cure", timeline_.strata.Form()}};
    nesting.AddDesign("location", short_term_.encoding);
    nesting.AddDesign("cure", long_term_.encoding);
    return nesting;
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& /*warnings*/) const override {
    const size_t count = steps_.start.size();
    Vector finite_times;
    Codes strata;
    for (size_t step = 0; step + 1 < timeline_.step_times.size(); ++step) {
      if (timeline_.step_strata[step] != timeline_.step_strata[step + 1]) continue;
      finite_times.push_back(timeline_.step_times[step]);
      strata.push_back(timeline_.step_strata[step]);
    }
    fit.Set("events", Dot(response_.event, likelihood_.weights()));
    fit.Set("response", response_.Summary(likelihood_.weights()));
    fit.Set("baseline",
            ReportBand("step", std::move(finite_times), count,
                       short_term_.encoding.AtOrigin(estimates.parameters, count), estimates));
    timeline_.strata.Report(strata, fit.At("baseline"));
    fit.Set("cured", CuredFraction(estimates));
    Value& state = fit.At("state");
    state.Set("location", short_term_.encoding.Save()).Set("cure", long_term_.encoding.Save());
    state.Set("firstCure", likelihood_.first_long_term());
    timeline_.Save(state);
  }

 private:
  Design Build(const Terms& terms, Frame& frame, bool long_term) const {
    const Vector informative = InformativeWeights(steps_, frame.weights(), long_term);
    return BuildDesign(terms, frame,
                       {.own_intercept = long_term,
                        .strata = long_term ? nullptr : timeline_.strata.design_codes(),
                        .informative_weights = &informative});
  }

  // The likelihood need not be concave, so two algorithms can climb different hills.
  Solution CompareWithNewton(Solution solution, double tolerance) const {
    if (solution.status != Solution::Status::kConverged) return solution;
    const Solution newton = MaximiseByNewton(likelihood_, likelihood_.Start(), {});
    const double margin = 1e-4 + 10 * tolerance;
    if (std::abs(newton.log_lik - solution.log_lik) > margin) {
      warnings_.Add("multiple-maxima",
                    Cat("The likelihood has several maxima: method \"newton\" finds a ",
                        newton.log_lik > solution.log_lik ? "higher" : "lower",
                        " one. The data barely tell short-term from long-term effects, so ",
                        "put each term in only one of the two formulas."));
    } else if (!newton.drift.empty()) {
      solution.drift = newton.drift;
      solution.status = Solution::Status::kDiverged;
    }
    return solution;
  }

  Vector LongTerm(const Vector& parameters) const {
    return LinearPredictors(long_term_.matrix, &parameters[likelihood_.first_long_term()]);
  }

  // The mean of exp(-e^ζ) over the rows, with its interval from the scale of ζ.
  Value CuredFraction(const Estimates& estimates) const {
    const Vector& weights = likelihood_.weights();
    const double total = likelihood_.total_weight();
    const LinkPointer cloglog = LoadLink("cloglog");
    Vector slopes = LongTerm(estimates.parameters);
    Dual mean;
    for (size_t row = 0; row < slopes.size(); ++row) {
      const Taylor cured = cloglog->Sf(slopes[row]);
      mean.value += weights[row] * cured.value / total;
      slopes[row] = weights[row] * cured.slope / total;
    }
    for (const Vector& column : long_term_.matrix.columns) {
      mean.gradient.push_back(
          {likelihood_.first_long_term() + mean.gradient.size(), Dot(column, slopes)});
    }
    const Dual zeta = Log(-Log(mean));
    const double margin = CriticalValue(level_) * estimates.StdError(zeta);
    return Value::Record({{"estimate", mean.value},
                          {"stdError", estimates.StdError(mean)},
                          {"low", std::exp(-std::exp(zeta.value + margin))},
                          {"high", std::exp(-std::exp(zeta.value - margin))}});
  }

  Warnings& warnings_;
  double level_;
  SurvivalResponse response_;
  Timeline timeline_;
  CureSteps steps_;
  Design short_term_;
  Design long_term_;
  CureLikelihood likelihood_;
};

}  // namespace

std::unique_ptr<Model> BuildCureModel(ModelInput& input) {
  const Terms cure = ParseOneSided(input.spec.RequiredText("cure", "\"~ x\""), "cure");
  const Value& spec = input.spec.values();
  for (const auto& [key, only] : {std::pair("link", "cloglog"), std::pair("baseline", "step")}) {
    const Value& given = spec[key];
    if (given.is_null() || (given.kind() == Value::Kind::kText && given.AsText() == only)) {
      input.spec.RecordedChoice(key, {only});
    } else {
      input.spec.Refuse(key, Cat(Quote(only), " in a model with \"cure\""));
    }
  }
  if (!cure.intercept) {
    Fail(kBadFormula,
         "The formula in \"cure\" needs its intercept, which sets the cured fraction.");
  }
  RejectSpecialTerms(cure, "the formula in \"cure\"");
  RequireTerms(cure, input.frame);
  SurvivalData data = ReadSurvivalData(input, /*grouped=*/true, "a cure model");
  if (!data.response.upper.empty()) {
    Fail(kBadOption, "Option \"cure\" needs exact or right-censored times, but ",
         data.response.name, " has events that are known only to an interval.");
  }
  return std::make_unique<CureModel>(input, cure, std::move(data));
}

}  // namespace ogive
