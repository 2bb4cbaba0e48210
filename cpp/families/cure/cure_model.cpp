#include "families/cure/cure_model.h"

#include <algorithm>
#include <cmath>

#include "design/linear_predictors.h"
#include "families/cure/cure.h"
#include "numeric/elementary.h"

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

}  // namespace

CureModel::CureModel(ModelInput& input, const Terms& cure, SurvivalData data)
    : link_choice_(input.link()),
      link_(MakeLink(link_choice_)),
      ratio_(input.traits.ratio),
      response_(std::move(data.response)),
      timeline_(std::move(data.timeline)),
      steps_(response_, input.frame.weights(), *link_, timeline_),
      short_term_(Build(input.formula.right, input.frame, false)),
      long_term_(Build(cure, input.frame, true)),
      likelihood_(*link_, steps_, short_term_.matrix, long_term_.matrix, input.frame.weights()) {
  input.facts.late_entry = !steps_.entry.empty();
}

Design CureModel::Build(const Terms& terms, Frame& frame, bool long_term) const {
  const Vector informative = InformativeWeights(steps_, frame.weights(), long_term);
  return BuildDesign(terms, frame,
                     {.own_intercept = long_term,
                      .strata = long_term ? nullptr : timeline_.strata.design_codes(),
                      .informative_weights = &informative});
}

Vector CureModel::ShortTerm(const Vector& parameters) const {
  return LinearPredictors(short_term_.matrix, parameters.data() + likelihood_.first_short_term());
}

Vector CureModel::LongTerm(const Vector& parameters) const {
  return LinearPredictors(long_term_.matrix, &parameters[likelihood_.first_long_term()]);
}

std::vector<Coefficient> CureModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients;
  AppendSlopes({.part = "location", .ratio = ratio_}, short_term_.encoding, parameters,
               likelihood_.first_short_term(), coefficients);
  AppendSlopes({.part = "cure", .ratio = "long-term hazard ratio"}, long_term_.encoding, parameters,
               likelihood_.first_long_term(), coefficients);
  return coefficients;
}

Nesting CureModel::DescribeNesting() const {
  Nesting nesting{"the order of event times", {"cure", timeline_.strata.Form()}};
  if (link_->logarithmic() != 0) nesting.form.push_back(LinkName(link_choice_));
  nesting.AddDesign("location", short_term_.encoding);
  nesting.AddDesign("cure", long_term_.encoding);
  return nesting;
}

// The mean of exp(-e^ζ) over the rows, with its interval from the scale of ζ.
Estimate CuredFraction(const DesignMatrix& long_term, size_t first, const Vector& weights,
                       const Estimates& estimates, double level) {
  const double total = Sum(weights);
  const LinkPointer cloglog = MakeLink({"cloglog"});
  Vector slopes = LinearPredictors(long_term, &estimates.parameters[first]);
  Dual mean;
  for (size_t row = 0; row < slopes.size(); ++row) {
    const Taylor cured = cloglog->Sf(slopes[row]);
    mean.value += weights[row] * cured.value / total;
    slopes[row] = weights[row] * cured.slope / total;
  }
  for (const double slope : long_term.TransposedProduct(slopes)) {
    mean.gradient.push_back({first + mean.gradient.size(), slope});
  }
  const Dual zeta = Log(-Log(mean));
  const double margin = estimates.Critical(level) * estimates.StdError(zeta);
  return {mean.value, std::exp(-std::exp(zeta.value + margin)),
          std::exp(-std::exp(zeta.value - margin)), estimates.StdError(mean)};
}

void CureModel::Report(Fit& fit, Warnings& /*warnings*/) const {
  Vector finite_times;
  Codes strata;
  for (size_t step = 0; step + 1 < timeline_.step_times.size(); ++step) {
    if (timeline_.step_strata[step] != timeline_.step_strata[step + 1]) continue;
    finite_times.push_back(timeline_.step_times[step]);
    strata.push_back(timeline_.step_strata[step]);
  }
  fit.events = Dot(response_.event, likelihood_.weights());
  fit.response = response_.Summary(likelihood_.weights());
  const Dual shift = short_term_.encoding.AtOrigin(fit.estimates.parameters, steps_.start.size());
  fit.baseline = ReportBand("step", {{}, std::move(finite_times)}, shift, fit.estimates);
  NameStrata(timeline_.strata, std::move(strata), *fit.baseline);
  fit.cured = CuredFraction(long_term_.matrix, likelihood_.first_long_term(), likelihood_.weights(),
                            fit.estimates, fit.spec.level);
  fit.state.Set("location", short_term_.encoding.Save()).Set("cure", long_term_.encoding.Save());
  fit.state.Set("firstCure", likelihood_.first_long_term());
  timeline_.Save(fit.state);
}

CureData ReadCureData(ModelInput& input) {
  Terms cure = ParseOneSided(input.spec.cure.value_or(""), "cure");
  if (!cure.intercept) {
    Fail(kBadFormula,
         "The formula in \"cure\" needs its intercept, which sets the cured fraction.");
  }
  RejectSpecialTerms(cure, "the formula in \"cure\"");
  RequireTerms(cure, input.frame);
  return {std::move(cure), ReadSurvivalData(input)};
}

}  // namespace ogive
