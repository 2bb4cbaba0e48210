// Optimise for balance.
#include "analysis/checks/fitted_rows.h"

#include <algorithm>
#include <cmath>

#include "model/catalogue.h"
#include "numeric/chebyshev_grid.h"

namespace ogive {
namespace {

// Stands for an infinite working value, which no polynomial could pass through.
constexpr double kFar = 700;
// How far an interpolated working value may be from the law's own, in the rows that are tried.
constexpr double kTolerance = 1e-6;
constexpr size_t kSpreadProbes = 24;

}  // namespace

FittedRows::FittedRows(const Fit& fit, const Table& table, const LawRequest& request,
                       Observed& seen, Warnings& warnings)
    : quantity_(request.quantity),
      follows_location_(!fit.spec.cure && !fit.spec.non_parallel && !fit.spec.scale) {
  while (true) {
    law_.reset();
    table_ = std::make_unique<EditedTable>(table, seen.rows);
    law_ = LoadLaw({fit, *table_, request, warnings});
    locations_.clear();
    starts_.assign(1, 0);
    std::vector<size_t> lacking;
    for (size_t row = 0; row < seen.size(); ++row) {
      double total = 0;
      for (const Dual& eta : law_->Locate(row)) total += locations_.emplace_back(eta.value);
      starts_.push_back(locations_.size());
      if (std::isnan(total)) lacking.push_back(row);
    }
    if (lacking.empty()) break;
    if (lacking.size() == seen.size()) Fail(kNoVariation, "No row has all the predictors.");
    warnings.Add("rows-dropped",
                 Cat("A predictor is missing in ", lacking.size(), " of the rows, which have no ",
                     "prediction and were left out."),
                 table_->FirstRowNumbers(lacking));
    seen = seen.Part(RowsWhere(seen.size(), [&](size_t row) {
      return !std::binary_search(lacking.begin(), lacking.end(), row);
    }));
  }
  link_ = law_->ScaleOf(Quantity::kDistribution).link;
}

Location FittedRows::Locate(size_t row) const {
  return {locations_.data() + starts_[row], locations_.data() + starts_[row + 1]};
}

Vector FittedRows::LinearPredictors() const {
  Vector predictors(starts_.size() - 1);
  for (size_t row = 0; row < predictors.size(); ++row) predictors[row] = locations_[starts_[row]];
  return predictors;
}

double FittedRows::Index(size_t row, double point, const Location& location) const {
  if (std::isinf(point)) return point;
  const auto categories = static_cast<double>(law_->support().categories.size());
  if (categories > 0 && (point < 0 || point >= categories - 1))
    return point < 0 ? -kInfinity : kInfinity;
  return law_->At(Quantity::kDistribution, row, point, location).value;
}

// A law can take a pass over all its steps, or an integral, for each row. But within a stratum it
// is a smooth function of one or two linear predictors, so among many rows a grid of them serves.
bool FittedRows::Interpolate(const Vector& points, const std::vector<size_t>& rows,
                             std::vector<Vector>& working) const {
  if (!follows_location_ || rows.size() < 8 * kSpreadProbes) return false;
  Location location = Locate(rows[0]);
  const auto entry = [&](size_t row, size_t m) { return locations_[starts_[row] + m]; };
  for (const size_t row : rows) {
    if (starts_[row + 1] - starts_[row] != location.size()) return false;
  }
  std::vector<size_t> varying;
  std::vector<size_t> probes;
  Vector low;
  Vector high;
  for (size_t m = 0; m < location.size(); ++m) {
    const auto [least, most] = std::minmax_element(
        rows.begin(), rows.end(), [&](size_t a, size_t b) { return entry(a, m) < entry(b, m); });
    if (entry(*least, m) == entry(*most, m)) continue;
    varying.push_back(m);
    low.push_back(entry(*least, m));
    high.push_back(entry(*most, m));
    probes.insert(probes.end(), {*least, *most});
  }
  if (varying.size() > 2) return false;
  for (const size_t place : EvenPlaces(rows.size(), kSpreadProbes)) probes.push_back(rows[place]);

  const auto exact = [&](size_t row, const Location& at) {
    Vector values;
    for (const double point : points)
      values.push_back(std::clamp(law_->At(quantity_, row, point, at).value, -kFar, kFar));
    return values;
  };
  const auto on_grid = [&](const Vector& node) {
    for (size_t v = 0; v < varying.size(); ++v) location[varying[v]] = node[v];
    return exact(rows[0], location);
  };
  Vector place(varying.size());
  Vector values(points.size());
  for (const size_t nodes : {2, 16, 32, 64}) {
    if (2 * std::pow(nodes, varying.size()) > static_cast<double>(rows.size())) break;
    const ChebyshevGrid grid(low, high, nodes, on_grid);
    const auto estimate = [&](size_t row) {
      for (size_t v = 0; v < varying.size(); ++v) place[v] = entry(row, varying[v]);
      grid.Evaluate(place, values);
    };
    const auto agrees = [&](size_t row) {
      estimate(row);
      return MaxAbs(Moved(exact(row, Locate(row)), -1, values)) <= kTolerance;
    };
    if (!std::all_of(probes.begin(), probes.end(), agrees)) continue;
    for (const size_t row : rows) {
      estimate(row);
      for (size_t k = 0; k < points.size(); ++k)
        working[k][row] = std::abs(values[k]) > kFar - 1 ? values[k] * kInfinity : values[k];
    }
    return true;
  }
  return false;
}

std::vector<Vector> FittedRows::Tabulate(const Vector& points, const Observed& seen) const {
  std::vector<Vector> values(points.size(), Vector(seen.size()));
  for (const std::vector<size_t>& rows : PlacesByCode(seen.strata, seen.stratum_count)) {
    if (quantity_ != Quantity::kMean && Interpolate(points, rows, values)) continue;
    for (const size_t row : rows) {
      const Location location = Locate(row);
      for (size_t k = 0; k < points.size(); ++k)
        values[k][row] = law_->At(quantity_, row, points[k], location).value;
    }
  }
  const Scale scale = law_->ScaleOf(quantity_);
  for (Vector& column : values) {
    for (double& value : column) {
      value = scale.link && std::isfinite(value) ? std::exp(scale.link->LogCdf(value).value)
                                                 : scale.Back(value).value;
    }
  }
  return values;
}

}  // namespace ogive
