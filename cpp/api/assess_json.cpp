#include "api/assess_json.h"

#include <algorithm>

#include "api/fit_json.h"
#include "api/json.h"
#include "api/operations.h"

namespace ogive {
namespace {

constexpr int kMostReplicates = 100000;

Vector ReadThresholds(Options& options) {
  Vector hundredths;
  for (int k = 1; k < 100; ++k) hundredths.push_back(k / 100.0);
  Vector thresholds = options.Numbers("thresholds").value_or(hundredths);
  if (thresholds.empty() || thresholds.front() <= 0 || thresholds.back() >= 1 ||
      !std::is_sorted(thresholds.begin(), thresholds.end(), std::less_equal())) {
    options.Refuse("thresholds", "increasing risks above 0 and below 1, such as [0.05, 0.1, 0.2]");
  }
  return thresholds;
}

// Each member is what `write` makes of that part of a measure.
Value WriteParts(const std::function<Value(Vector Measure::*)>& write, bool corrected) {
  Value record = Value::Record({{"estimate", write(&Measure::estimate)},
                                {"stdError", write(&Measure::std_error)},
                                {"low", write(&Measure::low)},
                                {"high", write(&Measure::high)}});
  return corrected ? record.Set("corrected", write(&Measure::corrected)) : record;
}

Value WriteOne(const Measure& measure) {
  return WriteParts([&](Vector Measure::*part) { return Value((measure.*part).at(0)); },
                    !measure.corrected.empty());
}

Value WriteEach(const Measure& measure) {
  return WriteParts([&](Vector Measure::*part) { return Value(measure.*part); },
                    !measure.corrected.empty());
}

Value WriteCalibration(const Assessment& found) {
  const bool is_mean = found.event == "mean";
  Value calibration =
      Value::Record({{"slope", WriteOne(found.slope).Set("method", found.slope_method)},
                     {"inTheLarge", WriteEach(found.in_the_large)
                                        .Set("scale", is_mean ? "difference" : "ratio")
                                        .Set("observed", found.observed)
                                        .Set("expected", found.expected)},
                     {"points", ListOf(found.points, [](const CalibrationPoints& points) {
                        return WriteEach(points.observed)
                            .Set("predicted", points.predicted)
                            .Set("count", points.count);
                      })}});
  return is_mean ? calibration : calibration.Set("intercept", WriteEach(found.intercept));
}

Value WriteNetBenefit(const Assessment& found) {
  const auto by_column = [&](Vector Measure::*part) {
    return ListOf(found.net_benefit, [part](const Measure& column) { return Value(column.*part); });
  };
  return WriteParts(by_column, found.replicates > 0)
      .Set("thresholds", found.settled.thresholds)
      .Set("treatAll", ListOf(found.treat_all, [](const Vector& column) { return Value(column); }));
}

}  // namespace

AssessSpec ReadAssessSpec(Options& options, double level) {
  AssessSpec spec{.times = options.Numbers("times"),
                  .categories = options.Labels("categories"),
                  .thresholds = ReadThresholds(options),
                  .bins = static_cast<size_t>(options.Integer("bins", 10, 1, 1000)),
                  .effects = options.Choice("effects", {"population", "typical", "cluster"}),
                  .level = options.ConfidenceLevel(level)};
  if (!options.Has("effects")) spec.effects.clear();
  const Value& subset = options.Take("subset");
  const bool keeps_all = subset.kind() == Value::Kind::kFlag && !subset.AsFlag();
  spec.subset = keeps_all ? "" : options.Text("subset");
  return spec;
}

Value WriteAssessment(const Assessment& found) {
  Value result = Value::Record({{"level", found.settled.level},
                                {"event", found.event},
                                {"columns", ToJson(found.columns)},
                                {"rows", found.rows},
                                {"nobs", found.nobs},
                                {"concordance", WriteOne(found.concordance)},
                                {"calibration", WriteCalibration(found)}});
  SetIf(result, "events", found.events);
  if (found.event != "mean") {
    result.Set("brier", WriteEach(found.brier)
                            .Set("null", WriteEach(found.null_brier))
                            .Set("scaled", WriteEach(found.scaled_brier)));
    result.Set("netBenefit", WriteNetBenefit(found));
  }
  if (found.replicates > 0) {
    result.Set("optimism",
               Value::Record({{"replicates", found.replicates}, {"failed", found.failed}}));
  }
  result.Set("warnings", found.warnings).MakeJsonSafe();
  return result;
}

Value AssessJson(const Table& table, const Value& saved, const Value& given,
                 const Monitor& monitor) {
  Fit fit = ReadFit(saved);
  if (!saved["events"].is_null()) fit.events = saved["events"].AsNumber();
  Options options(given);
  const AssessSpec spec = ReadAssessSpec(options, fit.spec.level);
  const int replicates = options.Integer("optimism", 0, 0, kMostReplicates);
  const int seed = replicates == 0 ? 0
                                   : options.Integer("seed", static_cast<int>(fit.spec.seed), 0,
                                                     std::numeric_limits<int>::max());
  options.RejectUnused("this assessment");
  Assessment found = Assess(fit, table, {}, spec);
  if (!fit.converged)
    found.warnings.Add("not-converged",
                       "The fit did not converge, so its predictions are in doubt.");
  if (replicates > 0) RemoveOptimism(fit, table, replicates, seed, monitor, found);
  return WriteAssessment(found);
}

}  // namespace ogive
