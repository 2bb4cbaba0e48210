#include "analysis/smooth_curves.h"

#include <algorithm>

#include "design/evaluate.h"
#include "design/spline_call.h"
#include "design/spline_term.h"
#include "formula/parser.h"
#include "model/spec_formulas.h"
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
SmoothCurve TraceCurve(const Curve& curve, const std::vector<Vector>& basis,
                       const Estimates& estimates, double level) {
  Vector values;
  Vector errors;
  for (size_t i = 0; i < kPoints; ++i) {
    Dual sum;
    for (const auto& [part, slope] : curve.slopes) sum = std::move(sum) + basis.at(part)[i] * slope;
    values.push_back(sum.value);
    errors.push_back(estimates.StdError(sum));
  }
  return {curve.like->part, curve.like->category, curve.term,
          Band::Around(values, errors, estimates.Critical(level))};
}

Smooth DescribeSmooth(const Expression& call, const std::vector<Curve>& curves, Frame& frame,
                      const Estimates& estimates, double level) {
  const Vector values = frame.TakeNumbers(SplineCall::Read(call).argument, "a spline");
  const SplineTerm spline = SplineTerm::Learn(call, values, frame);
  const Moments range = MomentsOf(values, frame.weights());
  Vector at(kPoints, range.most);
  for (size_t i = 0; i + 1 < kPoints; ++i) {
    at[i] = range.least + (range.most - range.least) * static_cast<double>(i) / (kPoints - 1);
  }
  std::vector<Vector> basis = spline.Parts(at);
  const std::vector<Vector> columns = spline.Parts(values);
  for (size_t part = 0; part < basis.size(); ++part) {
    const double mean = MomentsOf(columns[part], frame.weights()).mean;
    for (double& value : basis[part]) value -= mean;
  }
  std::vector<SmoothCurve> traced;
  traced.reserve(curves.size());
  for (const Curve& curve : curves) traced.push_back(TraceCurve(curve, basis, estimates, level));
  const Vector knots = spline.Save().AsNumbers();
  return {Label(call),
          Deparse(frame.Learnt(spline.argument())),
          spline.basis().degree(),
          Vector(knots.begin() + 1, knots.end() - 1),
          {knots.front(), knots.back()},
          at,
          traced};
}

}  // namespace

std::vector<Smooth> TraceSmooths(const Fit& fit, Frame& frame,
                                 const std::vector<Coefficient>& coefficients) {
  const Spec& spec = fit.spec;
  std::vector<Smooth> smooths;
  for (const Expression& call : SplineCalls(spec)) {
    Strings outcomes = SeveralOutcomes(spec);
    if (CountKnotLists(call) == 0 || outcomes.empty()) outcomes = {""};
    for (size_t k = 0; k < outcomes.size(); ++k) {
      const Expression own = SplineForOutcome(call, k, outcomes.size());
      const std::vector<Curve> curves = FindCurves(Label(own), outcomes[k], coefficients);
      if (!curves.empty())
        smooths.push_back(DescribeSmooth(own, curves, frame, fit.estimates, spec.level));
    }
  }
  return smooths;
}

void WarnBeyondKnots(const Fit& fit, const Table& table, Warnings& warnings) {
  for (const Smooth& smooth : fit.smooths) {
    const Expression argument = Parse(smooth.variable);
    const Strings needed = ColumnsIn(argument);
    const auto given = [&](const std::string& name) { return Contains(table.names(), name); };
    if (!std::all_of(needed.begin(), needed.end(), given)) continue;
    const Vector& ends = smooth.boundary;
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
