#include "analysis/checks/new_rows.h"

#include <algorithm>
#include <cmath>

#include "analysis/smooth_curves.h"
#include "formula/parser.h"
#include "table/edited_table.h"
#include "table/near_ties.h"

namespace ogive {

RowChoice ChooseRows(const Fit& fit, const Table& table, const OptionalText& subset,
                     Warnings& warnings) {
  RowChoice choice{fit.spec.frame};
  FrameSpec& frame = choice.frame;
  const auto lacks = [&](const Strings& names, std::string_view use, std::string_view result) {
    for (const std::string& name : names) {
      if (Contains(table.names(), name)) continue;
      warnings.Add("assumed", Cat("The data has no column ", Quote(name),
                                  ", which the fit used for ", use, ", so ", result, "."));
      return true;
    }
    return false;
  };
  const auto keep_if_present = [&](OptionalText& name, std::string_view use,
                                   std::string_view result) {
    if (name && lacks({*name}, use, result)) name.reset();
  };
  if (subset) {
    frame.subset = subset->empty() ? OptionalText() : subset;
  } else if (frame.subset &&
             lacks(ColumnsIn(Parse(*frame.subset)), "its subset", "all rows count")) {
    frame.subset.reset();
  }
  keep_if_present(frame.weights, "weights", "each row counts once");
  if (frame.survey) {
    SurveySpec& survey = *frame.survey;
    keep_if_present(survey.weights, "sampling weights", "each row counts once");
    for (OptionalText* name : {&survey.strata, &survey.cluster, &survey.fpc})
      keep_if_present(*name, "its design", "the errors leave that out");
    if (survey.strata != fit.spec.frame.survey->strata ||
        survey.cluster != fit.spec.frame.survey->cluster) {
      survey.fpc.reset();
    }
  } else {
    choice.groupings = GroupingsOf(fit);
  }
  std::erase_if(choice.groupings, [&](const std::vector<Expression>& columns) {
    return lacks(ColumnsIn(Expression::Call("c", columns)), "clusters",
                 "the errors leave them out");
  });
  // The law knows the levels of the predictors.
  const Strings outcomes = ColumnsIn(FormulaOf(fit).response);
  std::erase_if(frame.levels, [&](const auto& entry) { return !Contains(outcomes, entry.first); });
  const Levels& fitted = fit.response.levels;
  if (frame.levels.empty() && fitted.size() > 0 && fitted.values().empty() &&
      FormulaOf(fit).response.is_call("Interval"))
    frame.levels[outcomes.at(0)] = fitted.Labels();
  return choice;
}

void WarnOfStrangePredictors(const Fit& fit, const Table& table, const Observed& seen,
                             Warnings& warnings) {
  WarnBeyondKnots(fit, EditedTable(table, seen.rows), warnings);
  const EditedTable rows(table, Picked(seen.rows, EvenPlaces(seen.size())));
  for (const PredictorSummary& predictor : fit.predictors) {
    if (predictor.is_factor) continue;
    size_t outside = 0;
    for (const double value : rows.Read(predictor.name).numbers)
      outside += value < predictor.least || value > predictor.most ? 1 : 0;
    if (4 * outside <= rows.rows()) continue;
    warnings.Add("extrapolation",
                 Cat("In over a quarter of the rows, ", Quote(predictor.name),
                     " is outside the range that the model was fitted to. Check that it has the ",
                     "same units and codes here."));
  }
}

void WarnOfLateTimes(const Law& law, size_t rows, const Vector& times, Warnings& warnings) {
  const auto [earliest, latest] = std::minmax_element(times.begin(), times.end());
  if (*earliest < law.support().origin) Fail(kBadOption, "Option \"times\" must be zero or more.");
  for (size_t row = 0; row < rows; ++row) {
    const double last = law.FollowUp(row);
    if (!(*latest > last) || SameButForRounding(*latest, last)) continue;
    warnings.Add("extrapolation",
                 Cat("Time ", *latest, " is past the follow-up that the model was fitted to",
                     law.Where(row), ", so ",
                     law.support().extrapolates ? "the risks rest on the form of the baseline alone"
                                                : "the risks are those at its end",
                     ". Choose earlier \"times\", and check that time has the same unit here."));
    return;
  }
}

void WarnOfNewClusters(const Law& law, size_t rows, Warnings& warnings) {
  const size_t unknown =
      RowsWhere(rows, [&](size_t row) { return law.Scope(row) != "cluster"; }).size();
  if (unknown == 0) return;
  warnings.Add("assumed", Cat("The fit has no effect for the cluster of ", unknown, " of ", rows,
                              " rows, which are predicted as the population's."));
}

void WarnOfStrangeOutcome(const Fit& fit, Assessment& result) {
  const auto warn = [&](std::string_view sign) {
    result.warnings.Add("suspect-outcome", Cat(sign, " Check that ", fit.response.name,
                                               " has the same codes and units ",
                                               "here as where the model was fitted."));
  };
  if (result.events && fit.events && *result.events == result.nobs && *fit.events < 0.9 * fit.nobs)
    warn("Every row counts as an event, though many that the model was fitted to did not.");
  if (result.concordance.high[0] < 0.5) warn("The model ranks these rows the wrong way round.");
  const Measure& ratio = result.in_the_large;
  for (size_t k = 0; k < ratio.estimate.size() && result.event != "mean"; ++k) {
    const bool is_none = result.observed[k] == 0 && result.expected[k] * result.nobs > 10;
    if (ratio.low[k] > 2 || ratio.high[k] < 0.5 || is_none)
      warn("An observed risk is more than twice the predicted one, or less than half of it.");
  }
}

}  // namespace ogive
