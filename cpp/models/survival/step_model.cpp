#include <algorithm>

#include "design/design.h"
#include "likelihood/threshold_likelihood.h"
#include "models/survival/survival.h"
#include "response/risk_table.h"
#include "response/survival_response.h"

namespace ogive {
namespace {

// A baseline with one step at each distinct event time.
struct Steps {
  Vector times;
  // The Kaplan-Meier estimate on the link's scale. If nobody outlives the last event time, that
  // step is infinite and has no entry here.
  Vector start;
  Brackets brackets;
  double last_follow_up;
};

Steps PlaceSteps(const SurvivalResponse& response, const Vector& weights, const Link& link) {
  const RiskTable risk(response.time, response.event, weights);
  const Vector log_survival = risk.LogSurvival();
  Steps steps{.last_follow_up = risk.time.back()};
  // For each distinct time, the last step at or before it.
  Codes reached(risk.time.size());
  for (size_t k = 0; k < risk.time.size(); ++k) {
    if (risk.events[k] > 0) steps.times.push_back(risk.time[k]);
    if (risk.events[k] > 0 && risk.Surviving(k) > 0) {
      steps.start.push_back(link.Quantile(-std::expm1(log_survival[k]), std::exp(log_survival[k])));
    }
    reached[k] = static_cast<int32_t>(steps.times.size()) - 1;
  }
  if (steps.start.empty()) {
    Fail(kNoVariation, "In ", response.name, ", everyone at risk has the event at time ",
         steps.times[0], ", so there is nothing to explain. It needs other times, or survivors.");
  }

  Brackets& brackets = steps.brackets = {steps.start.size(), risk.codes, risk.codes};
  const int32_t below = brackets.open_below();
  const int32_t above = brackets.open_above();
  for (size_t row = 0; row < weights.size(); ++row) {
    const int32_t step = reached[risk.codes[row]];
    const auto event = static_cast<int32_t>(response.event[row]);
    const int32_t survived = step - event;
    brackets.lower[row] = survived < 0 ? below : survived;
    const int32_t failed_by = event != 0 ? step : below;
    brackets.upper[row] = failed_by < below ? failed_by : above;
  }
  return steps;
}

// A row censored before the first event says nothing, so it cannot identify a slope.
Design BuildStepDesign(ModelInput& input, const Brackets& brackets) {
  const auto silent = RowsWhere(brackets.lower.size(), [&](size_t row) {
    return brackets.upper[row] - brackets.lower[row] == 1 &&
           brackets.lower[row] == brackets.open_below();
  });
  if (silent.empty()) return BuildDesign(input.formula.right, input.frame);
  Vector informative = input.frame.weights();
  for (const size_t row : silent) informative[row] = 0;
  return BuildDesign(input.formula.right, input.frame, {.informative_weights = &informative});
}

std::string RatioName(const std::string& link) {
  if (link == "logit") return "odds ratio";
  return link == "cloglog" ? "hazard ratio" : "";
}

// P(T <= t) = F(alpha(t) + eta), where alpha is a step function.
class StepModel final : public Model {
 public:
  StepModel(ModelInput& input, const LinkPointer& link, SurvivalResponse response)
      : link_name_(LinkName(input.spec.values()["link"])),
        response_(std::move(response)),
        steps_(PlaceSteps(response_, input.frame.weights(), *link)),
        design_(BuildStepDesign(input, steps_.brackets)),
        likelihood_(link, 1, std::move(steps_.brackets), design_.matrix, input.frame.weights(),
                    steps_.start) {}

  const Likelihood& likelihood() const override { return likelihood_; }

  std::vector<Coefficient> Coefficients(const Vector& parameters) const override {
    std::vector<Coefficient> coefficients;
    AppendSlopes({.part = "location", .ratio = RatioName(link_name_)}, design_.encoding, parameters,
                 steps_.start.size(), coefficients);
    return coefficients;
  }

  Nesting DescribeNesting() const override {
    Nesting nesting{"the order of event times", {"step", link_name_}};
    nesting.AddDesign("location", design_.encoding);
    return nesting;
  }

  void Report(const Estimates& estimates, Value& fit, Warnings& /*warnings*/) const override {
    const size_t count = steps_.start.size();
    fit.Set("events", Dot(response_.event, likelihood_.weights()));
    fit.Set("response", response_.Summary(likelihood_.weights()));
    fit.Set("baseline",
            ReportBand("step", Vector(steps_.times.data(), steps_.times.data() + count), count,
                       design_.encoding.AtOrigin(estimates.parameters, count), estimates));
    Value& state = fit.At("state");
    state.Set("location", design_.encoding.Save()).Set("lastFollowUp", steps_.last_follow_up);
    state.Set("endsInEvents", count < steps_.times.size());
  }

 private:
  std::string link_name_;
  SurvivalResponse response_;
  Steps steps_;
  Design design_;
  ThresholdLikelihood likelihood_;
};

}  // namespace

std::unique_ptr<Model> BuildSurvivalModel(ModelInput& input) {
  input.spec.RecordedChoice("baseline", {"step"});
  const LinkPointer link = ReadLink(input.spec);
  RejectSpecialTerms(input.formula.right, "a survival model");
  RequireSurvival(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadSurvival(input.formula.response, input.frame);
  if (!response.entry.empty())
    Fail(kBadFormula, "Late entry is not supported. Use Surv(time, status).");
  return std::make_unique<StepModel>(input, link, std::move(response));
}

}  // namespace ogive
