#include "families/survival/observed/kaplan_meier.h"

#include <algorithm>

#include "api/json.h"
#include "api/operations.h"
#include "api/read_spec.h"

namespace ogive {
namespace {

CurveSpec ReadCurveSpec(const Value& given, bool of_incidence) {
  Options options(given);
  CurveSpec spec{
      options.RequiredText("formula", "\"Surv(time, status) ~ group\""),
      ReadFrameSpec(options),
      {options.Choice("interval", {"log", "log-log", "plain"}), options.ConfidenceLevel()},
      options.Numbers("times")};
  if (spec.times &&
      std::any_of(spec.times->begin(), spec.times->end(), [](double time) { return time < 0; })) {
    options.Refuse("times", "zero or more");
  }
  spec.frame.survey = ReadSurvey(options);
  if (options.Has("restrictedMean")) spec.horizon = options.Number("restrictedMean", 0, 0, 1e100);
  if (of_incidence) {
    spec.competing = options.RequiredText("competing", "'cause == \"death\"'");
  } else if (options.Has("competing")) {
    Fail(kBadOption, "Where events compete, one minus a Kaplan-Meier curve overstates the risk. ",
         "Use cumulativeIncidence, with the same options.");
  } else if (options.Has("breaks")) {
    spec.breaks = ReadBreaks(options);
  }
  options.RejectUnused(of_incidence ? "cumulative incidence" : "Kaplan-Meier curves");
  return spec;
}

Value WritePoints(const CurvePoints& points, const CurveBand& band) {
  return WithBand(Value::Record({{"time", points.time}, {"atRisk", points.at_risk}}),
                  {band.estimate, band.std_error, band.low, band.high});
}

Value WriteCurve(const GroupCurve& curve, const CurveIntervals& intervals) {
  const CurvePoints& points = curve.points;
  const CurveBand band(points, intervals);
  Value written = WritePoints(points, band);
  written.Set("nobs", curve.nobs).Set("events", points.events).Set("censored", points.censored);
  Estimate median{CurveMedian(points, band.estimate), CurveMedian(points, band.low),
                  CurveMedian(points, band.high)};
  if (points.rises) {
    std::swap(median.low, median.high);
    written.Set("competing", points.competing);
  }
  written.Set("median", ToJson(median));
  SetIf(written, "restrictedMean", curve.restricted_mean);
  if (!points.from.empty()) written.Set("from", points.from);
  if (curve.at) written.Set("at", WritePoints(*curve.at, {*curve.at, intervals}));
  Value group = Value::Record({});
  for (const auto& [column, level] : curve.group) group.Set(column, level);
  written.Set("label", curve.label).Set("group", std::move(group));
  return written;
}

Value WriteTest(const CurveTest& test) {
  Value::List groups;
  for (size_t g = 0; g < test.labels.size(); ++g) {
    groups.push_back(Value::Record({{"label", test.labels[g]},
                                    {"observed", test.observed[g]},
                                    {"expected", test.expected[g]}}));
  }
  return ToJson(test.test).Set("method", test.method).Set("groups", std::move(groups));
}

Value WriteDifference(const MeanDifference& one) {
  return ToJson(one.difference)
      .Set("label", one.label)
      .Set("reference", one.reference)
      .Set("pValue", one.p_value);
}

Value WriteCurves(const Table& table, const CurveSpec& spec) {
  Warnings warnings;
  const ObservedCurves found = EstimateCurves(table, spec, warnings);
  Value result = Value::Record({{"type", spec.competing ? "incidence" : "survival"},
                                {"level", spec.intervals.level},
                                {"warnings", warnings}});
  result.Set("curves", ListOf(found.curves, [&](const GroupCurve& curve) {
               return WriteCurve(curve, found.intervals);
             }));
  if (const auto& design = found.survey) {
    result.Set("survey", Value::Record({{"strata", design->strata},
                                        {"clusters", design->clusters},
                                        {"df", design->df}}));
  }
  if (found.test) result.Set("test", WriteTest(*found.test));
  if (spec.horizon) {
    result.Set("horizon", *spec.horizon)
        .Set("differences", ListOf(found.differences, WriteDifference));
  }
  result.MakeJsonSafe();
  return result;
}

}  // namespace

Value KaplanMeierJson(const Table& table, const Value& given) {
  return WriteCurves(table, ReadCurveSpec(given, /*of_incidence=*/false));
}

Value CumulativeIncidenceJson(const Table& table, const Value& given) {
  return WriteCurves(table, ReadCurveSpec(given, /*of_incidence=*/true));
}

}  // namespace ogive
