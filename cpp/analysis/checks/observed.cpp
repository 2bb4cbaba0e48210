// Optimise for balance.
#include "analysis/checks/observed.h"

#include <algorithm>
#include <cmath>

#include "analysis/checks/describe.h"
#include "design/variable.h"
#include "numeric/distributions.h"
#include "response/category_ranges.h"
#include "response/competing_events.h"
#include "response/grouped_times.h"
#include "table/edited_table.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// A numeric outcome with more categories than this is a measurement, and new rows have new values.
constexpr size_t kMostScores = 20;

// A plain column is a Surv() in which every value was observed.
Expression AsCensored(const Expression& response) {
  if (response.is_call("Surv") || response.is_call("Interval")) return response;
  return Expression::Call("Surv", {response});
}

void ReadTimes(const Fit& fit, const Expression& response,
               const std::optional<CompetingTest>& rival, Frame& frame, Observed& seen) {
  const bool is_time = fit.traits.outcome == Outcome::kTime;
  SurvivalResponse read = ReadCensoredTimes(response, frame, true, is_time ? 0 : -kInfinity);
  if (rival) seen.competing = rival->Read(read, frame);
  if (!UsesRiskSets(fit.spec) && fit.spec.baseline != "spline") {
    // Periods end in an event of either kind.
    const Vector own = read.event;
    if (rival) read.event = Moved(own, 1, seen.competing);
    GroupTimes(fit.spec.breaks, frame, read);
    read.event = own;
  }
  seen.has_intervals = !read.upper.empty();
  seen.upper = seen.has_intervals ? std::move(read.upper) : read.time;
  for (size_t i = 0; i < read.event.size(); ++i) {
    if (read.event[i] == 0) seen.upper[i] = kInfinity;
  }
  seen.lower = std::move(read.time);
  if (!is_time || MaxAbs(read.entry) > 0) seen.entry = std::move(read.entry);
}

void ReadRanges(const Levels& fitted, const Expression& response, Frame& frame, Observed& seen) {
  const CategoricalResponse read = ReadCategoryRanges(response, frame);
  const Strings labels = read.factor.levels.Labels();
  const Codes places = fitted.Find(labels);
  for (size_t k = 0; k < places.size(); ++k) {
    if (places[k] >= 0 && (k == 0 || places[k] > places[k - 1])) continue;
    Fail(kBadValue, "Here the categories of ", read.name, " are ", QuotedList(labels),
         ", but the model was fitted to ", QuotedList(fitted.Labels()), ". Code them alike.");
  }
  for (size_t i = 0; i < frame.rows(); ++i) {
    seen.lower.push_back(places[read.At(i).lowest]);
    seen.upper.push_back(places[read.At(i).highest]);
  }
  seen.has_intervals = read.is_partly_classified();
}

Vector ReadOutcome(const Fit& fit, const Expression& outcome, bool takes_new_values, Frame& frame) {
  const Levels& fitted = fit.response.levels;
  if (fitted.size() == 0 && !fit.spec.link) return frame.TakeNumbers(outcome, "an outcome");
  if (!fitted.values().empty() && fit.traits.outcome == Outcome::kOrdered &&
      (takes_new_values || fitted.size() > kMostScores || !KeptPoints(fit).empty())) {
    Vector places = frame.TakeNumbers(outcome, "an outcome");
    for (double& place : places) place = PlaceAmong(fitted.values(), place);
    return places;
  }
  // A fit does not list the two categories of each outcome in cbind().
  const Codes codes =
      fitted.size() == 0
          ? ReadOrderedCategories(outcome, frame).factor.codes
          : MatchLevels(frame.Take(outcome), fitted, EditedTable(frame.table(), frame.TableRows()));
  return {codes.begin(), codes.end()};
}

void ReadDesign(const RowChoice& choice, Frame& frame, Observed& seen) {
  if (choice.frame.survey) {
    seen.survey = std::make_shared<SurveyDesign>(SurveyDesign::Read(*choice.frame.survey, frame));
    seen.clusters = seen.survey->cluster_of_row;
    seen.cluster_count = seen.survey->clusters();
    return;
  }
  if (choice.groupings.empty()) return;
  Groups groups = ReadCoarsest(choice.groupings, frame);
  if (groups.size() < 2) {
    frame.warnings().Add("assumed", Cat("Every row has the same ", QuotedList(groups.names),
                                        ", so the errors take the rows to be independent."));
    return;
  }
  seen.cluster_count = groups.size();
  seen.clusters = std::move(groups.codes);
}

}  // namespace

Formula FormulaOf(const Fit& fit) {
  Strings columns;
  for (const PredictorSummary& predictor : fit.predictors) columns.push_back(predictor.name);
  return ParseFormula(fit.spec.formula, columns);
}

Vector KeptPoints(const Fit& fit) {
  const Value& kept = fit.state["keptAt"];
  return kept.is_null() ? Vector() : kept.AsNumbers();
}

Groupings GroupingsOf(const Fit& fit) {
  if (fit.spec.cluster) return {{Expression::ColumnNamed(*fit.spec.cluster)}};
  Groupings groupings;
  for (const Expression& bar : FormulaOf(fit).right.random) {
    const Terms factors = ExpandTerms(bar.arguments[1], {});
    std::vector<Expression>& columns = groupings.emplace_back();
    for (const size_t v : factors.terms.at(0)) columns.push_back(factors.variables[v]);
  }
  return groupings;
}

Groups ReadCoarsest(const Groupings& groupings, Frame& frame) {
  Groups coarsest;
  for (const std::vector<Expression>& columns : groupings) {
    Groups groups = ReadGroups(columns, frame);
    if (coarsest.size() == 0 || groups.size() < coarsest.size()) coarsest = std::move(groups);
  }
  return coarsest;
}

double PlaceAmong(const Vector& levels, double value) {
  value = SnapTo(levels, value);
  const size_t above = std::upper_bound(levels.begin(), levels.end(), value) - levels.begin();
  const size_t from = std::clamp<size_t>(above, 1, levels.size() - 1) - 1;
  return static_cast<double>(from) + (value - levels[from]) / (levels[from + 1] - levels[from]);
}

Observed Observed::Read(const Fit& fit, const Table& table, const RowChoice& choice,
                        Warnings& warnings) {
  const Formula formula = FormulaOf(fit);
  const Outcome kind = fit.traits.outcome;
  Observed seen{.closed = kind != Outcome::kTime && kind != Outcome::kCensoredNumber};
  const Expression response = seen.closed ? formula.response : AsCensored(formula.response);
  const std::vector<Expression> outcomes =
      response.is_call("cbind") ? response.arguments : std::vector{response};

  Frame frame(table, choice.frame, warnings, choice.weights);
  for (const Expression& outcome : outcomes)
    (seen.closed ? RequireCategoriesOrRanges : RequireCensoredTimes)(outcome, frame);
  std::optional<CompetingTest> rival;
  if (fit.spec.competing) rival.emplace(*fit.spec.competing, response, frame);
  for (const PredictorSummary& predictor : fit.predictors) {
    if (!predictor.may_be_missing) frame.Require(Expression::ColumnNamed(predictor.name));
  }
  for (const Expression& column : formula.right.strata) frame.Require(column);
  for (const std::vector<Expression>& columns : choice.groupings) {
    for (const Expression& column : columns) frame.Require(column);
  }

  seen.rows = frame.TableRows();
  seen.weights = frame.weighting();
  if (!seen.closed) {
    ReadTimes(fit, response, rival, frame, seen);
  } else if (response.is_call("Interval")) {
    ReadRanges(fit.response.levels, response, frame, seen);
  } else {
    seen.upper = seen.lower = ReadOutcome(fit, outcomes[0], choice.takes_new_values, frame);
    for (size_t k = 1; k < outcomes.size(); ++k)
      seen.others.push_back(ReadOutcome(fit, outcomes[k], false, frame));
  }
  Groups strata = ReadGroups(formula.right.strata, frame);
  seen.stratum_count = strata.size();
  seen.strata = std::move(strata.codes);
  ReadDesign(choice, frame, seen);
  return seen;
}

Observed Observed::Part(const std::vector<size_t>& kept) const {
  Observed part{.rows = Picked(rows, kept),
                .weights = {Picked(weights.values, kept), weights.kind},
                .lower = Picked(lower, kept),
                .upper = Picked(upper, kept),
                .closed = closed,
                .has_intervals = has_intervals,
                .entry = Picked(entry, kept),
                .competing = Picked(competing, kept),
                .strata = Picked(strata, kept),
                .stratum_count = stratum_count,
                .clusters = Picked(clusters, kept),
                .cluster_count = cluster_count,
                .survey = survey};
  for (const Vector& outcome : others) part.others.push_back(Picked(outcome, kept));
  return part;
}

double Observed::StdError(const Vector& influence) const {
  const Vector& w = weights.values;
  if (clusters.empty()) {
    const bool are_counts = weights.kind == Weights::Kind::kFrequency;
    double variance = 0;
    for (size_t i = 0; i < w.size(); ++i)
      variance += (are_counts ? w[i] : w[i] * w[i]) * influence[i] * influence[i];
    return std::sqrt(variance);
  }
  Vector totals(cluster_count);
  for (size_t i = 0; i < w.size(); ++i) totals[clusters[i]] += w[i] * influence[i];
  return std::sqrt(survey ? survey->VarianceOfTotal(totals) : Dot(totals, totals));
}

double Observed::Critical(double level) const {
  if (clusters.empty()) return CriticalValue(level);
  return CriticalValue(level, survey ? survey->df() : static_cast<double>(cluster_count - 1));
}

std::vector<size_t> EvenPlaces(size_t size, size_t most) {
  std::vector<size_t> places(std::min(size, most));
  for (size_t k = 0; k < places.size(); ++k) places[k] = uint64_t{k} * size / places.size();
  return places;
}

std::vector<std::vector<size_t>> PlacesByCode(const Codes& codes, size_t count) {
  std::vector<std::vector<size_t>> places(count);
  for (size_t i = 0; i < codes.size(); ++i) {
    if (codes[i] >= 0) places[codes[i]].push_back(i);
  }
  return places;
}

}  // namespace ogive
