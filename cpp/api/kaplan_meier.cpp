#include "families/survival/kaplan_meier.h"

#include <algorithm>

#include "api/json.h"
#include "api/operations.h"
#include "api/read_spec.h"

namespace ogive {
namespace {

CurveSpec ReadCurveSpec(const Value& given) {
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
  if (options.Has("breaks")) spec.breaks = ReadBreaks(options);
  options.RejectUnused("Kaplan-Meier curves");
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
  written.Set("median", ToJson(Estimate{CurveMedian(points.time, band.estimate),
                                        CurveMedian(points.time, band.low),
                                        CurveMedian(points.time, band.high)}));
  if (!points.from.empty()) written.Set("from", points.from);
  if (curve.at) written.Set("at", WritePoints(*curve.at, {*curve.at, intervals}));
  Value group = Value::Record({});
  for (const auto& [column, level] : curve.group) group.Set(column, level);
  written.Set("label", curve.label).Set("group", std::move(group));
  return written;
}

}  // namespace

Value KaplanMeierJson(const Table& table, const Value& given) {
  const CurveSpec spec = ReadCurveSpec(given);
  Warnings warnings;
  Value curves = ListOf(KaplanMeier(table, spec, warnings),
                        [&](const GroupCurve& curve) { return WriteCurve(curve, spec.intervals); });
  Value result = Value::Record({{"level", spec.intervals.level}, {"warnings", warnings}});
  result.Set("curves", std::move(curves)).MakeJsonSafe();
  return result;
}

}  // namespace ogive
