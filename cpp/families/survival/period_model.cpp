#include "families/survival/period_model.h"

#include <algorithm>

#include "design/non_parallel.h"
#include "families/survival/risk_gaps.h"
#include "families/survival/step_layout.h"

namespace ogive {
namespace {

constexpr size_t kMostStepSlopes = 10000;
// With fewer at any step, a statistic with a slope for every step is far from chi-squared.
constexpr double kEventsPerStep = 10;

void AppendColumns(const DesignMatrix& matrix, std::vector<const ColumnValues*>& columns) {
  for (const ColumnValues& column : matrix.columns) columns.push_back(&column);
}

}  // namespace

Steps PeriodModel::PlaceSteps(Warnings& warnings) const {
  const Strata& strata = timeline().strata;
  Steps steps(response(), weights(), strata.codes(), strata.size());
  if (std::find(steps.certain.begin(), steps.certain.end(), false) == steps.certain.end()) {
    Fail(kNoVariation, "In ", response().name, ", everyone at risk has the event at time ",
         steps.time[0], steps.from[0] < steps.time[0] ? " or could have had it then" : "",
         strata.Where(steps.stratum[0]), ", so there is nothing to explain. ",
         strata.is_stratified() ? "The other strata are alike: remove strata(), or merge them."
                                : "It needs other times, or survivors.");
  }
  WarnOfRiskGaps(
      response(), steps, strata.codes(), [&](size_t s) { return strata.Where(s); }, warnings);
  return steps;
}

void PeriodModel::SetDesigns(ModelInput& input, const std::vector<Term>& non_parallel,
                             const Codes* groups, const std::function<bool(size_t)>& silent) {
  SetDesign(input.formula.right, input.frame, groups, silent);
  varying_ = SplitOff(non_parallel, mutable_design());
}

void PeriodModel::SetSteps(const Steps& steps, const Codes& step, const Codes& threshold) {
  for (size_t k = 0; k < step.size(); ++k) {
    mutable_timeline().AddStep(steps.stratum[step[k]], steps.time[step[k]]);
    if (threshold[k] == kInfiniteStep) {
      infinite_steps_.push_back(static_cast<double>(k));
    } else {
      finite_steps_.push_back(static_cast<int32_t>(k));
      fewest_events_ = std::min(fewest_events_, steps.events[step[k]]);
    }
  }
}

void PeriodModel::SetTerms(Warnings& warnings) {
  const size_t count = finite_steps_.size();
  const size_t width = varying_.encoding.size();
  if (count > kMostStepSlopes / std::max<size_t>(width, 1) && width > 0) {
    Fail(kTooLarge, "Option \"nonParallel\" asks for slopes at each of ", count,
         " times, and the most in all is ", kMostStepSlopes, ". Group the times with \"breaks\".");
  }
  std::vector<const ColumnValues*> columns;
  AppendColumns(varying_.matrix, columns);
  terms_ = StepTerms::Determined(count, std::move(columns), Spans());
  if (terms_.parameters() == count * (width + 1)) return;
  Strings labels;
  for (size_t k = 0; k < count; ++k) {
    if (terms_.begin[k + 1] - terms_.begin[k] <= width) labels.push_back(StepLabel(k));
  }
  warnings.Add("aliased",
               Cat("Some non-parallel slopes were left out at ",
                   labels.size() == 1 ? "time " : "times ", QuotedList(labels),
                   ", where the rows at risk do not differ in them. Predictions there hold only ",
                   "for rows like those. Group the times with \"breaks\"."));
}

std::string PeriodModel::StepLabel(size_t threshold) const {
  const size_t step = finite_steps_[threshold];
  const std::string stratum = timeline().strata.Label(timeline().step_strata[step]);
  return Cat(stratum, stratum.empty() ? "" : ", ", timeline().step_times[step]);
}

std::vector<Coefficient> PeriodModel::Coefficients(const Vector& parameters) const {
  std::vector<Coefficient> coefficients;
  AppendSlopes({.part = "location", .ratio = RatioName()}, design().encoding, parameters,
               terms_.parameters(), coefficients);
  const Encoding& encoding = varying_.encoding;
  for (size_t k = 0; k < terms_.steps(); ++k) {
    for (size_t j = terms_.begin[k] + 1; j < terms_.begin[k + 1]; ++j) {
      const size_t column = terms_.owner[j];
      coefficients.push_back({"location", StepLabel(k), encoding.ColumnName(column),
                              1 / encoding.columns[column].scale * Dual::Parameter(parameters, j),
                              StepRatioName(), encoding.TermName(column)});
    }
  }
  return coefficients;
}

Nesting PeriodModel::PeriodNesting(std::string baseline) const {
  Nesting nesting = BaseNesting("the order of event times", std::move(baseline));
  nesting.AddDesign("location", varying_.encoding);
  nesting.AddDesign("nonParallel", varying_.encoding);
  return nesting;
}

void PeriodModel::ReportPeriods(const std::string& kind, Fit& fit) const {
  const Estimates& estimates = fit.estimates;
  ReportData(fit);
  Value& state = fit.state.Set("infiniteSteps", infinite_steps_);
  Vector times;
  Codes strata;
  for (const int32_t step : finite_steps_) {
    times.push_back(timeline().step_times[step]);
    strata.push_back(timeline().step_strata[step]);
  }
  const Dual shift = design().encoding.AtOrigin(estimates.parameters, terms_.parameters());
  Baseline baseline;
  if (terms_.columns.empty()) {
    baseline = ReportBand(kind, {{}, std::move(times)}, shift, estimates);
  } else {
    state.Set("nonParallel", varying_.encoding.Save());
    state.Set("stepColumns", Vector(terms_.owner.begin(), terms_.owner.end()));
    std::vector<ColumnValues> origin;
    for (const DesignColumn& column : varying_.encoding.columns) {
      origin.emplace_back(Vector{-column.centre / column.scale});
    }
    StepTerms at_origin = terms_;
    for (size_t j = 0; j < origin.size(); ++j) at_origin.columns[j] = &origin[j];
    std::vector<Dual> heights;
    for (size_t k = 0; k < terms_.steps(); ++k) {
      SparseVector weights;
      at_origin.Append(k, 0, weights);
      heights.push_back(Dual::Linear(estimates.parameters, weights) + shift);
    }
    baseline = ReportHeights(kind, std::move(times), heights, estimates);
  }
  NameStrata(timeline().strata, std::move(strata), baseline);
  fit.baseline = std::move(baseline);
}

Alternative PeriodModel::Unparallel(const Vector& parameters) const {
  const Encoding& encoding = design().encoding;
  RequireTestableTerms(encoding);
  const size_t count = terms_.steps();
  if (count < 2) {
    Fail(kBadOption, "There is only one time at which some have the event and others do not, so ",
         "slopes cannot differ between times.");
  }
  if (fewest_events_ < kEventsPerStep || count > kMostStepSlopes / encoding.size() ||
      !likelihood().Bounds().empty()) {
    return WithTrends(*parts().rows, design(), parameters, Trend());
  }

  // Each column departs from its common slope at every step but the first that determines it.
  std::vector<const ColumnValues*> columns = terms_.columns;
  const auto own = static_cast<int32_t>(columns.size());
  AppendColumns(design().matrix, columns);
  std::vector<bool> has_reference(encoding.size());
  std::vector<TestedTerm> tested;
  Codes owners;
  Vector restricted;
  auto fitted = parameters.begin();
  for (const int32_t owner : StepTerms::Determined(count, columns, Spans()).owner) {
    if (owner >= own && !has_reference[owner - own]) {
      has_reference[owner - own] = true;
      continue;
    }
    if (owner >= own) AddTested(encoding, owner - own, owners.size(), tested);
    owners.push_back(owner);
    restricted.push_back(owner >= own ? 0 : *fitted++);
  }
  restricted.insert(restricted.end(), fitted, parameters.end());
  return {WithTerms({std::move(owners), std::move(columns)}), std::move(restricted),
          std::move(tested)};
}

}  // namespace ogive
