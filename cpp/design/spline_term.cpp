// Optimise for balance.
#include "design/spline_term.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "design/spline_call.h"
#include "numeric/moments.h"
#include "numeric/quantiles.h"

namespace ogive {
namespace {

using Local = std::array<double, SplineCall::kMostDegree + 1>;

// All B-splines but the first, which the intercept or baseline replaces.
Matrix WithoutFirst(const BSplineBasis& basis) {
  Matrix mixture(basis.size() - 1, basis.size());
  for (size_t j = 0; j < mixture.rows(); ++j) mixture(j, j + 1) = 1;
  return mixture;
}

// The combinations with no curvature at `end`. A Householder reflection gathers all the curvature
// in the first one, which is then left out.
Matrix StraightAt(double end, const BSplineBasis& basis, const Matrix& mixture) {
  Local curvature{};
  const size_t first = basis.Evaluate(end, 2, curvature.data());
  Vector normal(mixture.rows());
  for (size_t j = 0; j < normal.size(); ++j) {
    normal[j] = Dot(mixture.row(j) + first, curvature.data(), basis.degree() + 1);
  }
  const double largest = MaxAbs(normal);
  for (double& entry : normal) entry /= largest;
  const double length = std::sqrt(Dot(normal, normal)) * (normal[0] < 0 ? -1 : 1);
  for (double& entry : normal) entry /= length;
  normal[0] += 1;

  const size_t width = mixture.columns();
  Vector along(width);
  for (size_t j = 0; j < normal.size(); ++j)
    AddScaled(normal[j], mixture.row(j), along.data(), width);
  Matrix rest(mixture.rows() - 1, width);
  for (size_t j = 1; j < normal.size(); ++j) {
    std::copy_n(mixture.row(j), width, rest.row(j - 1));
    AddScaled(-normal[j] / normal[0], along.data(), rest.row(j - 1), width);
  }
  return rest;
}

Vector QuantileKnots(const Expression& call, size_t count, const Vector& values, double low,
                     double high, Frame& frame) {
  if (count == 0) return {};
  Vector weights = frame.weights();
  for (size_t row = 0; row < values.size(); ++row) {
    if (values[row] < low || values[row] > high) weights[row] = 0;
  }
  if (Sum(weights) == 0) {
    Fail(kBadFormula, "No row lies between the boundary knots of ", Deparse(call), ". Widen them.");
  }
  Vector knots = EvenQuantiles(values, weights, count);
  std::erase_if(knots, [&](double knot) { return knot <= low || knot >= high; });
  if (knots.size() < count) {
    frame.warnings().Add(
        "aliased", Cat(Deparse(call), " has ", knots.size(), " of its ", count,
                       " knots: so many values are tied that the others fell on an end of the ",
                       "range, where they do nothing. Lower df, or give knots = c(...)."));
  }
  return knots;
}

}  // namespace

SplineTerm::SplineTerm(const Expression& call, double low, const Vector& interior, double high)
    : argument_(SplineCall::Read(call).argument),
      basis_(SplineCall::Read(call).degree.value_or(SplineCall::kDefaultDegree), low, interior,
             high),
      mixture_(WithoutFirst(basis_)),
      straight_outside_(!call.is_call("bs")) {
  if (call.is_call("ns")) mixture_ = StraightAt(high, basis_, StraightAt(low, basis_, mixture_));
}

SplineTerm SplineTerm::Learn(const Expression& call, const Vector& values, Frame& frame) {
  const SplineCall asked = SplineCall::Read(call);
  const Moments range = MomentsOf(values, frame.weights());
  if (range.least == range.most) {
    Fail(kNoVariation, Quote(Label(asked.argument)), " is ", range.least,
         " in every row used, so it has no curve to estimate. Remove it from the formula.");
  }
  const double low = asked.boundary.empty() ? range.least : asked.boundary[0];
  const double high = asked.boundary.empty() ? range.most : asked.boundary[1];
  if (!asked.knots) {
    return {call, low, QuantileKnots(call, asked.knot_count.value_or(0), values, low, high, frame),
            high};
  }
  for (const double knot : *asked.knots) {
    if (knot > low && knot < high) continue;
    Fail(kBadFormula, "The knot ", knot, " of ", Deparse(call), " must lie strictly between ", low,
         " and ", high, asked.boundary.empty() ? ", the range of the rows used." : ".");
  }
  return {call, low, *asked.knots, high};
}

SplineTerm SplineTerm::Load(const Expression& call, const Value& saved) {
  const Vector knots = saved.AsNumbers();
  RequireIntact(knots.size() >= 2 && std::is_sorted(knots.begin(), knots.end()));
  return {call, knots.front(), Vector(knots.begin() + 1, knots.end() - 1), knots.back()};
}

Value SplineTerm::Save() const {
  const Vector& knots = basis_.knots();
  return Vector(knots.data() + basis_.degree(), knots.data() + basis_.size() + 1);
}

Vector SplineTerm::Part(size_t part, Vector values) const {
  Local local{};
  const auto at = [&](double x, size_t derivative) {
    const size_t first = basis_.Evaluate(x, derivative, local.data());
    return Dot(mixture_.row(part) + first, local.data(), basis_.degree() + 1);
  };
  for (double& x : values) {
    if (std::isnan(x)) continue;
    const double nearest = straight_outside_ ? std::clamp(x, basis_.low(), basis_.high()) : x;
    x = at(nearest, 0) + (x == nearest ? 0 : (x - nearest) * at(nearest, 1));
  }
  return values;
}

std::vector<Vector> SplineTerm::Parts(const Vector& values) const {
  std::vector<Vector> columns(parts());
  for (Vector& column : columns) column.resize(values.size());
  // The columns that each B-spline has a share in.
  std::vector<SparseVector> shares(basis_.size());
  for (size_t k = 0; k < shares.size(); ++k) {
    for (size_t part = 0; part < parts(); ++part) {
      if (mixture_(part, k) != 0) shares[k].push_back({part, mixture_(part, k)});
    }
  }
  Local local{};
  const auto add = [&](size_t row, double x, size_t derivative, double factor) {
    const size_t first = basis_.Evaluate(x, derivative, local.data());
    for (size_t k = 0; k <= basis_.degree(); ++k) {
      for (const auto& [part, share] : shares[first + k])
        columns[part][row] += factor * share * local[k];
    }
  };
  for (size_t row = 0; row < values.size(); ++row) {
    const double x = values[row];
    if (std::isnan(x)) {
      for (Vector& column : columns) column[row] = x;
      continue;
    }
    const double nearest = straight_outside_ ? std::clamp(x, basis_.low(), basis_.high()) : x;
    add(row, nearest, 0, 1);
    if (x != nearest) add(row, nearest, 1, x - nearest);
  }
  return columns;
}

}  // namespace ogive
