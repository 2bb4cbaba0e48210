#include "analysis/simulate.h"

#include <cmath>

#include "analysis/smooth_curves.h"
#include "core/limits.h"
#include "design/evaluate.h"
#include "model/catalogue.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

LawPointer LoadForDraws(const Fit& fit, const Table& table, Warnings& warnings) {
  return LoadLaw({fit, table, {.draws = true}, warnings});
}

// The complete rows, each as many times as its weight says.
std::vector<size_t> RowsToDraw(const Fit& fit, const Table& table, const Strings& needed,
                               Warnings& warnings) {
  OptionalText weights = fit.spec.frame.weights;
  if (weights && !Contains(table.names(), *weights)) weights.reset();
  Frame frame(table, {weights}, warnings);
  for (const std::string& name : needed) {
    const PredictorSummary* summary = FindSummary(fit.predictors, name);
    if (summary == nullptr || !summary->may_be_missing)
      frame.Require(Expression::ColumnNamed(name));
  }
  const Vector& copies = frame.weights();
  if (weights) {
    const bool is_series = fit.spec.serial.has_value();
    const auto unusable = [&](size_t row) {
      return copies[row] != (is_series ? 1 : std::floor(copies[row]));
    };
    frame.RejectRows(RowsWhere(copies.size(), unusable), *weights,
                     is_series ? "is not 1" : "is not a whole number",
                     "Each observation gets a draw of its own. Give one row for each, and leave "
                     "the weights out.");
  }
  if (Sum(copies) > limits::kSimulatedRows) {
    Fail(kTooLarge, "The rows stand for ", Sum(copies), " observations, and at most ",
         limits::kSimulatedRows, " can be simulated at once.");
  }
  const std::vector<size_t> complete = frame.TableRows();
  std::vector<size_t> rows;
  for (size_t i = 0; i < complete.size(); ++i) {
    rows.insert(rows.end(), static_cast<size_t>(copies[i]), complete[i]);
  }
  return rows;
}

// When each row is censored.
Vector ReadLimits(const SimulateSpec& spec, const Law& law, const Vector& entry, Frame& frame) {
  const Table& table = frame.table();
  Vector ends(table.rows(), spec.censor_at.value_or(kNaN));
  if (spec.censor_column)
    ends = ToNumbers(table.Read(*spec.censor_column), table, "the option \"censorAt\"");
  std::vector<size_t> beyond;
  for (size_t row = 0; row < ends.size(); ++row) {
    if (!spec.censor_at && !spec.censor_column) ends[row] = law.FollowUp(row);
    if (law.support().extrapolates || ends[row] <= law.FollowUp(row)) continue;
    ends[row] = law.FollowUp(row);
    beyond.push_back(row);
  }
  if (!beyond.empty()) {
    frame.warnings().Add(
        "extrapolation",
        Cat("The fit says nothing of times after its follow-up ended, so ",
            "censoring was brought forward to then in ", table.NameRows(beyond), "."));
  }
  const auto is_early = [&](size_t row) {
    return entry.empty() ? ends[row] < law.support().origin : ends[row] <= entry[row];
  };
  frame.RejectRows(RowsWhere(ends.size(), is_early), "censorAt", "comes before follow-up starts",
                   "By default it is the last time that the fit saw.");
  return ends;
}

}  // namespace

Simulation Simulate(const Fit& fit, const Table& table, const SimulateSpec& spec) {
  const std::string obstacle = ObstacleTo(Describe(fit.spec, Outline::Of(fit.spec)), "simulate");
  if (!obstacle.empty()) Fail(kBadOption, obstacle);
  const bool censors =
      fit.traits.outcome == Outcome::kTime || fit.traits.outcome == Outcome::kCensoredNumber;
  if (!censors && (spec.censor_at || spec.censor_column)) {
    Fail(kBadOption, "Option \"censorAt\" does not apply to simulating from ", fit.traits.name,
         ". Remove it.");
  }
  Simulation result;
  Warnings& warnings = result.warnings;
  DrawnResponse response(fit.spec.formula, table.names());
  const Strings joining = LoadForDraws(fit, EditedTable(table, {}), warnings)->JoiningColumns();
  Strings needed = joining;
  for (const PredictorSummary& predictor : fit.predictors) needed.push_back(predictor.name);
  if (response.entry() != nullptr) {
    for (std::string& name : ColumnsIn(*response.entry())) needed.push_back(std::move(name));
  }
  if (spec.censor_column) needed.push_back(*spec.censor_column);
  result.rows = RowsToDraw(fit, table, needed, warnings);
  const EditedTable rows(table, result.rows);
  WarnBeyondKnots(fit, rows, warnings);

  // Only the order of a series' times matters here; other columns with levels may be absent.
  FrameSpec order{.levels = fit.spec.frame.levels};
  std::erase_if(order.levels, [&](const auto& column) {
    return !Contains(joining, column.first) ||
           (column.first != fit.spec.time && column.first != fit.spec.cluster);
  });
  Frame frame(rows, order, warnings);
  Random random(spec.seed);
  Draws draws{frame, random};
  if (response.entry() != nullptr) draws.entry = EvaluateFinite(*response.entry(), rows);
  const LawPointer law = LoadForDraws(fit, rows, warnings);
  const Vector ends = censors ? ReadLimits(spec, *law, draws.entry, frame) : Vector();
  law->DrawLatent(draws);
  std::vector<Vector> outcomes = law->DrawOutcomes(draws);
  if (censors) {
    response.PutCensored(outcomes[0], ends);
  } else {
    response.PutOutcomes(std::move(outcomes), fit.response.levels);
  }
  result.drawn = response.Report(needed);
  return result;
}

}  // namespace ogive
