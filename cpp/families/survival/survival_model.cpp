#include "families/survival/survival_model.h"

#include "response/grouped_times.h"

namespace ogive {

SurvivalData ReadSurvivalData(ModelInput& input, bool grouped, std::string_view user) {
  Strata strata(input.formula.right, input.frame);
  RejectSpecialTerms(input.formula.right, user);
  RequireCensoredTimes(input.formula.response, input.frame);
  RequireTerms(input.formula.right, input.frame);
  SurvivalResponse response = ReadCensoredTimes(input.formula.response, input.frame);
  if (grouped) GroupTimes(input.spec, input.frame, response);
  strata.Read(input.frame);
  Timeline timeline(std::move(strata), response);
  return {std::move(response), std::move(timeline)};
}

SurvivalModel::SurvivalModel(ModelInput& input, LinkPointer link, SurvivalData data)
    : link_(std::move(link)),
      link_name_(LinkName(input.spec.values()["link"])),
      weights_(input.frame.weights()),
      data_(std::move(data)) {}

std::string SurvivalModel::RatioName() const {
  if (link_name_ == "logit") return "odds ratio";
  return has_proportional_hazards() ? "hazard ratio" : "";
}

void SurvivalModel::SetDesign(const Terms& terms, Frame& frame, const Codes* groups,
                              const std::function<bool(size_t)>& silent) {
  Vector informative;
  for (const size_t row : RowsWhere(weights_.size(), silent)) {
    if (informative.empty()) informative = weights_;
    informative[row] = 0;
  }
  design_ = BuildDesign(
      terms, frame,
      {.strata = groups, .informative_weights = informative.empty() ? nullptr : &informative});
}

Nesting SurvivalModel::BaseNesting(std::string measure, std::string baseline) const {
  Nesting nesting{std::move(measure), {std::move(baseline), link_name_, timeline().strata.Form()}};
  nesting.AddDesign("location", design_.encoding);
  return nesting;
}

void SurvivalModel::ReportData(Value& fit) const {
  fit.Set("events", Dot(response().event, weights_));
  fit.Set("response", response().Summary(weights_));
  Value& state = fit.At("state");
  state.Set("location", design_.encoding.Save());
  timeline().Save(state);
}

Value ReportHeights(std::string_view kind, Vector at, const std::vector<Dual>& heights,
                    const Estimates& estimates) {
  Vector values;
  Vector errors;
  for (const Dual& height : heights) {
    values.push_back(height.value);
    errors.push_back(std::isinf(height.value) ? kNaN : estimates.StdError(height));
  }
  return Value::Record({{"kind", std::string(kind)},
                        {"at", std::move(at)},
                        {"estimate", values},
                        {"stdError", errors}});
}

}  // namespace ogive
