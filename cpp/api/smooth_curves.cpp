#include "api/smooth_curves.h"

#include <algorithm>

#include "api/spec_formulas.h"
#include "design/evaluate.h"
#include "design/spline_call.h"
#include "design/spline_term.h"
#include "formula/parser.h"
#include "numeric/distributions.h"
#include "numeric/moments.h"

namespace ogive {
namespace {

constexpr size_t kPoints = 101;

// The coefficients of one spline's columns, alone or times the same other columns.
struct Curve {
  const Coefficient* like;
  std::string term;
  // Each with the column of the spline that it multiplies.
  std::vector<std::pair<size_t, Dual>> slopes;
};

// A coefficient's name is a product such as "g=a:s(x)3", whose curve is "g=a:s(x)".
std::vector<Curve> FindCurves(const std::string& label, const std::string& outcome,
                              const std::vector<Coefficient>& coefficients) {
  std::vector<Curve> curves;
  for (const Coefficient& coefficient : coefficients) {
    const std::string& name = coefficient.term;
    const size_t start = Cat(":", name).find(Cat(":", label));
    if (start == std::string::npos || (!outcome.empty() && coefficient.category != outcome))
      continue;
    const size_t from = start + label.size();
    const size_t to = std::min(name.find(':', from), name.size());
    const std::optional<double> number = ParseNumber(name.substr(from, to - from));
    if (!number || *number < 1) continue;
    const std::string term = name.substr(0, from) + name.substr(to);
    auto curve = std::find_if(curves.begin(), curves.end(), [&](const Curve& other) {
      return other.term == term && other.like->part == coefficient.part &&
             other.like->category == coefficient.category;
    });
    if (curve == curves.end()) curve = curves.insert(curve, {&coefficient, term});
    curve->slopes.emplace_back(static_cast<size_t>(*number) - 1, coefficient.estimate);
  }
  return curves;
}

// `basis` has the spline's columns at each point, less their means over the rows used.
Value TraceCurve(const Curve& curve, const std::vector<Vector>& basis, const Estimates& estimates,
                 double level) {
  Vector values;
  Vector errors;
  for (size_t i = 0; i < kPoints; ++i) {
    Dual sum;
    for (const auto& [part, slope] : curve.slopes) sum = std::move(sum) + basis.at(part)[i] * slope;
    values.push_back(sum.value);
    errors.push_back(estimates.StdError(sum));
  }
  Value traced = Value::Record({{"part", curve.like->part}});
  if (!curve.like->category.empty()) traced.Set("category", curve.like->category);
  const double critical = CriticalValue(level);
  traced.Set("term", curve.term).Set("estimate", values).Set("stdError", errors);
  return traced.Set("low", Moved(values, -critical, errors))
      .Set("high", Moved(values, critical, errors));
}

Value DescribeSmooth(const Expression& call, const std::vector<Curve>& curves, Frame& frame,
                     const Estimates& estimates, double level) {
  const Vector values = frame.TakeNumbers(SplineCall::Read(call).argument, "a spline");
  const SplineTerm spline = SplineTerm::Learn(call, values, frame);
  const Moments range = MomentsOf(values, frame.weights());
  Vector at(kPoints, range.most);
  for (size_t i = 0; i + 1 < kPoints; ++i) {
    at[i] = range.least + (range.most - range.least) * static_cast<double>(i) / (kPoints - 1);
  }
  std::vector<Vector> basis;
  for (size_t part = 0; part < spline.parts(); ++part) {
    const double mean = MomentsOf(spline.Part(part, values), frame.weights()).mean;
    basis.push_back(Moved(spline.Part(part, at), -mean, Vector(kPoints, 1)));
  }
  Value::List traced;
  for (const Curve& curve : curves) traced.push_back(TraceCurve(curve, basis, estimates, level));
  const Vector knots = spline.Save().AsNumbers();
  return Value::Record({{"term", Label(call)},
                        {"variable", Deparse(frame.Learnt(spline.argument()))},
                        {"degree", spline.basis().degree()},
                        {"knots", Vector(knots.begin() + 1, knots.end() - 1)},
                        {"boundary", Vector{knots.front(), knots.back()}},
                        {"at", at},
                        {"curves", traced}});
}

}  // namespace

void ReportSmooths(const Value& spec, Frame& frame, const std::vector<Coefficient>& coefficients,
                   const Estimates& estimates, double level, Value& fit) {
  Value::List smooths;
  for (const Expression& call : SplineCalls(spec)) {
    Strings outcomes = SeveralOutcomes(spec);
    if (CountKnotLists(call) == 0 || outcomes.empty()) outcomes = {""};
    for (size_t k = 0; k < outcomes.size(); ++k) {
      const Expression own = SplineForOutcome(call, k, outcomes.size());
      const std::vector<Curve> curves = FindCurves(Label(own), outcomes[k], coefficients);
      if (!curves.empty()) smooths.push_back(DescribeSmooth(own, curves, frame, estimates, level));
    }
  }
  if (!smooths.empty()) fit.Set("smooths", std::move(smooths));
}

void WarnBeyondKnots(const Value& fit, const Table& table, Warnings& warnings) {
  if (fit["smooths"].is_null()) return;
  for (const Value& smooth : fit["smooths"].items()) {
    const Expression argument = Parse(smooth["variable"].AsText());
    const Strings needed = ColumnsIn(argument);
    const auto given = [&](const std::string& name) { return Contains(table.names(), name); };
    if (!std::all_of(needed.begin(), needed.end(), given)) continue;
    const Vector ends = smooth["boundary"].AsNumbers();
    RequireIntact(ends.size() == 2);
    const Vector values = EvaluateFinite(argument, table);
    const auto outside = RowsWhere(
        values.size(), [&](size_t row) { return values[row] < ends[0] || values[row] > ends[1]; });
    if (outside.empty()) continue;
    warnings.Add("extrapolation",
                 Cat(Quote(Label(argument)), " lies outside ", ends[0], " to ", ends[1], " in ",
                     table.NameRows(outside), ". The data say nothing of its curve there."));
  }
}

}  // namespace ogive
