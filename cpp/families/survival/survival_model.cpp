#include "families/survival/survival_model.h"

namespace ogive {

SurvivalModel::SurvivalModel(ModelInput& input, std::optional<SurvivalData> given)
    : link_(MakeLink(input.link())),
      link_name_(LinkName(input.link())),
      ratio_(input.traits.ratio),
      data_(given ? std::move(*given) : ReadSurvivalData(input)),
      weights_(input.frame.weights()) {}

void SurvivalModel::SetDesign(const Terms& terms, Frame& frame, const Codes* groups,
                              const std::function<bool(size_t)>& silent) {
  Vector informative;
  std::vector<size_t> rows = RowsWhere(weights_.size(), silent);
  rows.insert(rows.end(), data_.silent_rows.begin(), data_.silent_rows.end());
  for (const size_t row : rows) {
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

void SurvivalModel::ReportData(Fit& fit) const {
  fit.events = Dot(response().event, weights_);
  fit.response = response().Summary(weights_);
  fit.state.Set("location", design_.encoding.Save());
  timeline().Save(fit.state);
}

Baseline ReportHeights(std::string kind, Vector at, const std::vector<Dual>& heights,
                       const Estimates& estimates) {
  Baseline baseline{std::move(kind), {{}, std::move(at)}};
  for (const Dual& height : heights) {
    baseline.estimate.push_back(height.value);
    baseline.std_error.push_back(std::isinf(height.value) ? kNaN : estimates.StdError(height));
  }
  return baseline;
}

}  // namespace ogive
