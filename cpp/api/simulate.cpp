#include <algorithm>
#include <limits>

#include "analysis/simulation/drawn_response.h"
#include "analysis/simulation/gee_draws.h"
#include "analysis/simulation/latent_draws.h"
#include "api/operations.h"
#include "api/registry.h"
#include "api/smooth_curves.h"
#include "core/limits.h"
#include "design/evaluate.h"
#include "table/edited_table.h"

namespace ogive {
namespace {

// The columns that say which rows are drawn together.
Strings SeriesColumnNames(const Value& fit) {
  const Value& spec = fit["spec"];
  const bool is_gee = spec["model"].AsText() == "gee";
  const bool in_clusters = is_gee && spec["correlation"].AsText() != "independence" &&
                           fit["state"]["outcomes"].items().size() == 1;
  Strings names;
  for (const char* key : {"cluster", "time"}) {
    if (spec[key].is_null() || (!in_clusters && spec["serial"].is_null())) continue;
    names.push_back(spec[key].AsText());
  }
  return names;
}

Strings NeededColumns(const Value& fit, const DrawnResponse& response, const Value& censor_at) {
  Strings needed = SeriesColumnNames(fit);
  for (const Value& predictor : fit["predictors"].items()) {
    needed.push_back(predictor["name"].AsText());
  }
  std::vector<Expression> expressions = GroupingColumns(fit);
  if (response.entry() != nullptr) expressions.push_back(*response.entry());
  for (const Expression& expression : expressions) {
    for (std::string& name : ColumnsIn(expression)) needed.push_back(std::move(name));
  }
  if (censor_at.kind() == Value::Kind::kText) needed.push_back(censor_at.AsText());
  return needed;
}

// The complete rows, each as many times as its weight says.
std::vector<size_t> RowsToDraw(const Value& fit, const Table& table, const Strings& needed,
                               Warnings& warnings) {
  const Value& weights = fit["spec"]["weights"];
  const bool is_weighted = !weights.is_null() && Contains(table.names(), weights.AsText());
  Options spec(Value::Record({{"weights", is_weighted ? weights : Value()}}));
  Frame frame(table, spec, warnings);
  Strings optional;
  for (const Value& predictor : fit["predictors"].items()) {
    if (!predictor["mayBeMissing"].is_null()) optional.push_back(predictor["name"].AsText());
  }
  for (const std::string& name : needed) {
    if (!Contains(optional, name)) frame.Require(Expression::ColumnNamed(name));
  }
  const Vector& copies = frame.weights();
  if (is_weighted) {
    const bool is_series = !fit["spec"]["serial"].is_null();
    const auto unusable = [&](size_t row) {
      return copies[row] != (is_series ? 1 : std::floor(copies[row]));
    };
    frame.RejectRows(RowsWhere(copies.size(), unusable), weights.AsText(),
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

Vector DrawRows(const OutcomeLaw& law, const PredictorInput& input, Frame& frame, Random& random) {
  const std::vector<Vector> locations = DrawLocations(input, law, frame, random);
  Vector outcomes(locations.size(), kNaN);
  for (size_t row = 0; row < outcomes.size(); ++row) {
    if (!std::isnan(Sum(locations[row]))) outcomes[row] = law.Draw(row, locations[row], random);
  }
  return outcomes;
}

// When each row is censored.
Vector ReadLimits(const Value& censor_at, const OutcomeLaw& law, const Vector& entry,
                  Frame& frame) {
  const Table& table = frame.table();
  Vector ends(table.rows(), censor_at.kind() == Value::Kind::kNumber ? censor_at.AsNumber() : kNaN);
  if (censor_at.kind() == Value::Kind::kText) {
    ends = ToNumbers(table.Read(censor_at.AsText()), table, "the option \"censorAt\"");
  }
  std::vector<size_t> beyond;
  for (size_t row = 0; row < ends.size(); ++row) {
    if (censor_at.is_null()) ends[row] = law.FollowUp(row);
    if (ends[row] <= law.Horizon(row)) continue;
    ends[row] = law.Horizon(row);
    beyond.push_back(row);
  }
  if (!beyond.empty()) {
    frame.warnings().Add(
        "extrapolation",
        Cat("The fit says nothing of times after its follow-up ended, so ",
            "censoring was brought forward to then in ", table.NameRows(beyond), "."));
  }
  const auto is_early = [&](size_t row) {
    return entry.empty() ? ends[row] < law.origin() : ends[row] <= entry[row];
  };
  frame.RejectRows(RowsWhere(ends.size(), is_early), "censorAt", "comes before follow-up starts",
                   "By default it is the last time that the fit saw.");
  return ends;
}

}  // namespace

Value Simulate(const Value& fit, const Table& given_table, const Value& given_options) {
  CheckFormat(fit);
  Options spec(fit["spec"]);
  const std::string_view model = ReadFamily(spec).name;
  const bool has_categories = model == "ordinal" || model == "multinomial";
  Options options(given_options);
  Random random(options.Integer("seed", 1, 0, std::numeric_limits<int>::max()));
  const Value censor_at = has_categories || model == "gee" ? Value() : options.Take("censorAt");
  const bool is_number = censor_at.kind() == Value::Kind::kNumber;
  if (is_number ? std::isnan(censor_at.AsNumber())
                : !censor_at.is_null() && censor_at.kind() != Value::Kind::kText) {
    options.Refuse("censorAt", "a number or the name of a column");
  }
  options.RejectUnused(Cat("simulating from this ", model, " model"));

  Warnings warnings;
  DrawnResponse response(fit["spec"], given_table.names());
  const Strings needed = NeededColumns(fit, response, censor_at);
  const std::vector<size_t> rows = RowsToDraw(fit, given_table, needed, warnings);
  const EditedTable table(given_table, rows);
  WarnBeyondKnots(fit, table, warnings);
  // Only the order of a gee's times matters here; other columns with levels may be absent.
  Value levels = Value::Record({});
  for (const std::string& name : SeriesColumnNames(fit)) {
    levels.Set(name, fit["spec"]["levels"][name]);
  }
  Options frame_options(Value::Record({{"levels", levels}}));
  Frame frame(table, frame_options, warnings);
  const Vector parameters = PredictionEstimates(fit).parameters;
  Options defaults(Value::Record({}));
  const PredictorInput input{fit, parameters, table, defaults, warnings};

  if (model == "gee") {
    response.PutOutcomes(DrawGeeOutcomes(input, frame, random), fit["response"]["levels"]);
  } else if (has_categories) {
    const auto law = model == "ordinal"
                         ? MakeOrdinalLaw(input, DrawSerialErrors(input, frame, random))
                         : MakeMultinomialLaw(input);
    response.PutOutcomes({DrawRows(*law, input, frame, random)}, fit["response"]["levels"]);
  } else {
    const Vector entry = response.entry() ? EvaluateFinite(*response.entry(), table) : Vector();
    const auto law =
        model == "censored" ? MakeCensoredLaw(input, entry) : MakeTimeLaw(input, entry);
    const Vector ends = ReadLimits(censor_at, *law, entry, frame);
    response.PutCensored(DrawRows(*law, input, frame, random), ends);
  }
  return response.Report(needed)
      .Set("rows", Vector(rows.begin(), rows.end()))
      .Set("warnings", warnings);
}

}  // namespace ogive
