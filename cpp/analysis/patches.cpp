// Optimise for balance.
#include "analysis/patches.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/groups.h"
#include "formula/parser.h"
#include "model/spec_formulas.h"

namespace ogive {
namespace {

// Of a column's range over the patch, and for rounding error, of its size.
constexpr double kTolerance = 1e-9;
constexpr double kRounding = 1e-13;
constexpr size_t kFirstDegree = 12;
constexpr size_t kMostDegree = 48;
// So few distinct rows are evaluated themselves, and so few rows are sorted to count them.
constexpr size_t kFewPlaces = 200;
constexpr size_t kFewRows = 5000;
// Gradients beyond this are computed again when they are wanted.
constexpr size_t kMostKeptSlopes = 3000000;
// In `Predictor::Work`: about a minute.
constexpr double kMostWork = 5e8;

// The columns that reach a law by another way than its location.
Strings KindColumns(const Fit& fit) {
  Strings named;
  std::vector<Expression> sides = RightSides(fit.spec);
  for (size_t side = 0; side < sides.size(); ++side) {
    for (std::vector<const Expression*> waiting{&sides[side]}; !waiting.empty();) {
      const Expression& node = *waiting.back();
      waiting.pop_back();
      if (side > 0 || node.is_call("strata")) {
        for (const std::string& name : ColumnsIn(node)) named.push_back(name);
      } else {
        for (const Expression& argument : node.arguments) waiting.push_back(&argument);
      }
    }
  }
  if (!Contains(named, ".")) return named;
  for (const PredictorSummary& summary : fit.predictors) named.push_back(summary.name);
  return named;
}

Codes KindsOfRows(const Fit& fit, const Table& table, Codes groups) {
  const Strings names = KindColumns(fit);
  if (groups.empty()) groups.resize(table.rows());
  const int32_t last = groups.empty() ? 0 : *std::max_element(groups.begin(), groups.end());
  Groups kinds{.members = std::vector<Codes>(last + 1), .codes = std::move(groups)};
  for (const std::string& name : table.names()) {
    if (!Contains(names, name)) continue;
    Factor factor = ToExactFactor(table.Read(name));
    // A missing value is a kind of its own.
    for (int32_t& code : factor.codes) ++code;
    kinds.Split(name, {Levels(Vector(factor.levels.size() + 1)), std::move(factor.codes)});
  }
  return std::move(kinds.codes);
}

bool AreSame(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

}  // namespace

Patch::Patch(const Patchwork& work, std::span<const size_t> rows)
    : work_(work),
      rows_(rows),
      low_{work.Place(rows[0], 0), work.Place(rows[0], 1)},
      high_(low_),
      axes_{ChebyshevPoints(low_[0], low_[0], 0), ChebyshevPoints(low_[1], low_[1], 0)} {}

void Patch::Blend(size_t row, Vector& shares) const {
  shares.resize(points());
  const size_t width = axes_[0].size();
  axes_[0].Blend(work_.Place(row, 0), shares.data());
  if (axes_[1].size() == 1) return;
  std::array<double, kMostDegree + 1> across{};
  axes_[1].Blend(work_.Place(row, 1), across.data());
  for (size_t j = axes_[1].size(); j-- > 0;) {
    for (size_t i = 0; i < width; ++i) shares[j * width + i] = across[j] * shares[i];
  }
}

const std::vector<Dual>& Patch::At(size_t point) const {
  if (!kept_.empty() && !kept_[point].empty()) return kept_[point];
  const size_t width = axes_[0].size();
  return latest_ = work_.Evaluate(rows_[0], {axes_[0][point % width], axes_[1][point / width]});
}

void Patch::Evaluate(std::array<size_t, 2> degrees) {
  const std::array old_sizes{axes_[0].size(), axes_[1].size()};
  const Matrix old_values = std::move(values_);
  std::vector<std::vector<Dual>> old_kept = std::exchange(kept_, {});
  for (size_t axis = 0; axis < 2; ++axis) axes_[axis] = {low_[axis], high_[axis], degrees[axis]};
  values_ = Matrix(work_.predictor_.width(), points());
  kept_.resize(points());
  const size_t across = degrees[0] + 1 == old_sizes[0] ? 1 : 2;
  const size_t down = degrees[1] + 1 == old_sizes[1] ? 1 : 2;
  for (size_t point = 0; point < points(); ++point) {
    const size_t i = point % axes_[0].size();
    const size_t j = point / axes_[0].size();
    if (!old_kept.empty() && i % across == 0 && j % down == 0) {
      const size_t old = j / down * old_sizes[0] + i / across;
      for (size_t k = 0; k < values_.rows(); ++k) values_(k, point) = old_values(k, old);
      kept_[point] = std::move(old_kept[old]);
      continue;
    }
    const std::vector<Dual>& found = At(point);
    for (size_t k = 0; k < found.size(); ++k) {
      values_(k, point) = found[k].value;
      kept_slopes_ += 1 + found[k].gradient.size();
    }
    if (kept_slopes_ <= kMostKeptSlopes) kept_[point] = std::move(latest_);
  }
}

// NaN if the column is not finite throughout, and infinite if it is the same throughout.
double Patch::Allowance(size_t column) const {
  const double* values = values_.row(column);
  double least = values[0];
  double most = values[0];
  bool is_constant = true;
  bool is_finite = true;
  for (size_t point = 0; point < points(); ++point) {
    least = std::min(least, values[point]);
    most = std::max(most, values[point]);
    is_constant &= AreSame(values[point], values[0]);
    is_finite &= std::isfinite(values[point]);
  }
  if (!is_finite) return is_constant ? kInfinity : kNaN;
  return kTolerance * (most - least) + kRounding * std::max(most, -least);
}

std::optional<size_t> Patch::RoughAxis() const {
  const size_t width = axes_[0].size();
  for (size_t k = 0; k < values_.rows(); ++k) {
    const double allowance = Allowance(k);
    if (std::isinf(allowance)) continue;
    if (std::isnan(allowance)) return width > 1 ? 0 : 1;
    for (size_t j = 0; j < axes_[1].size(); ++j) {
      if (axes_[0].Roughness(values_.row(k) + j * width, 1) > allowance) return 0;
    }
    for (size_t i = 0; i < width; ++i) {
      if (axes_[1].Roughness(values_.row(k) + i, width) > allowance) return 1;
    }
  }
  return {};
}

bool Patch::FitsRow(size_t row) const {
  Vector shares;
  Blend(row, shares);
  const std::vector<Dual> own = work_.Evaluate(row, {work_.Place(row, 0), work_.Place(row, 1)});
  for (size_t k = 0; k < own.size(); ++k) {
    const double allowance = Allowance(k);
    const double error = Dot(shares.data(), values_.row(k), points()) - own[k].value;
    if (std::isinf(allowance) ? !AreSame(own[k].value, values_(k, 0))
                              : !(std::abs(error) <= 10 * allowance)) {
      return false;
    }
  }
  return true;
}

std::optional<size_t> Patch::Refine(size_t most_points) {
  std::array<size_t, 2> degrees{};
  for (size_t axis = 0; axis < 2; ++axis) {
    for (const size_t row : rows_) {
      const double place = work_.Place(row, axis);
      low_[axis] = std::min(low_[axis], place);
      high_[axis] = std::max(high_[axis], place);
    }
    if (low_[axis] < high_[axis]) degrees[axis] = kFirstDegree;
  }
  const size_t widest = high_[1] - low_[1] > high_[0] - low_[0] ? 1 : 0;
  for (size_t rough = widest; (degrees[0] + 1) * (degrees[1] + 1) <= most_points;) {
    Evaluate(degrees);
    const std::optional<size_t> found = RoughAxis();
    // Between far outliers, all that happens to the other rows could fall between two points.
    if (!found) {
      const bool fits = FitsRow(rows_[rows_.size() / 2]) && FitsRow(rows_[rows_.size() / 3]);
      return fits ? std::nullopt : std::optional(widest);
    }
    rough = *found;
    if ((degrees[rough] *= 2) > kMostDegree) return rough;
  }
  return widest;
}

Patchwork::Patchwork(const Fit& fit, const Table& table, const Predictor& predictor,
                     Reading reading, Codes groups)
    : predictor_(predictor),
      reading_(reading),
      first_seed_(fit.predictive().covariance ? fit.predictive().covariance->size()
                                              : fit.predictive().parameters.size()),
      kinds_(KindsOfRows(fit, table, std::move(groups))) {
  for (size_t row = 0; row < table.rows(); ++row) {
    bool is_missing = false;
    for (const Dual& part : predictor.law().Locate(row)) {
      locations_.push_back(part.value);
      is_missing |= std::isnan(part.value);
    }
    starts_.push_back(locations_.size());
    (is_missing ? incomplete_ : complete_).push_back(row);
  }
}

bool Patchwork::IsEarlierKind(size_t a, size_t b) const {
  if (kinds_[a] != kinds_[b]) return kinds_[a] < kinds_[b];
  const std::span<const double> first = LocationOf(a);
  const std::span<const double> second = LocationOf(b);
  if (first.size() != second.size()) return first.size() < second.size();
  for (size_t m = 2; m < first.size(); ++m) {
    if (first[m] != second[m]) return first[m] < second[m];
  }
  return false;
}

std::vector<Dual> Patchwork::Evaluate(size_t row, std::array<double, 2> place) const {
  RequireTime(++evaluations_);
  Location location;
  for (const double value : LocationOf(row)) {
    const size_t m = location.size();
    location.emplace_back(m < 2 ? place[m] : value, SparseVector{{first_seed_ + m, 1}});
  }
  std::vector<Dual> columns;
  columns.reserve(predictor_.width());
  for (size_t k = 0; k < predictor_.width(); ++k) {
    columns.push_back(reading_ == Reading::kWorking ? predictor_.Working(row, k, location)
                                                    : predictor_.At(row, k, location));
  }
  return columns;
}

void Patchwork::RequireTime(double evaluations) const {
  if (complete_.empty() || evaluations * predictor_.Work(complete_[0]) <= kMostWork) return;
  Fail(kTooLarge,
       "With so many categories or event times, this prediction would take too long for ",
       complete_.size(), " rows. Ask for fewer rows, categories or times at once, or round the ",
       "outcome.");
}

void Patchwork::Cover(std::span<size_t> rows, const std::function<void(const Patch&)>& visit) {
  const auto is_earlier = [&](size_t a, size_t b) {
    return std::pair(Place(a, 0), Place(a, 1)) < std::pair(Place(b, 0), Place(b, 1));
  };
  size_t places = rows.size();
  if (rows.size() <= kFewRows) {
    std::sort(rows.begin(), rows.end(), is_earlier);
    for (size_t i = 1; i < rows.size(); ++i) places -= is_earlier(rows[i - 1], rows[i]) ? 0 : 1;
  }
  if (places <= kFewPlaces) {
    for (size_t begin = 0, end = 1; begin < rows.size(); ++end) {
      if (end < rows.size() && !is_earlier(rows[begin], rows[end])) continue;
      visit(Patch(*this, rows.subspan(begin, end - begin)));
      begin = end;
    }
    return;
  }
  size_t axis = 0;
  double middle = 0;
  {
    Patch patch(*this, rows);
    const std::optional<size_t> rough = patch.Refine(places / 2);
    if (!rough || patch.low_ == patch.high_) {
      visit(patch);
      return;
    }
    axis = *rough;
    middle = patch.low_[axis] + (patch.high_[axis] - patch.low_[axis]) / 2;
    if (!(middle < patch.high_[axis])) middle = patch.low_[axis];
  }
  const auto is_low = [&](size_t row) { return Place(row, axis) <= middle; };
  const size_t low = std::partition(rows.begin(), rows.end(), is_low) - rows.begin();
  Cover(rows.first(low), visit);
  Cover(rows.subspan(low), visit);
}

void Patchwork::ForEachPatch(const std::function<void(const Patch&)>& visit) {
  const auto is_earlier = [&](size_t a, size_t b) { return IsEarlierKind(a, b); };
  if (!std::is_sorted(complete_.begin(), complete_.end(), is_earlier))
    std::sort(complete_.begin(), complete_.end(), is_earlier);
  std::vector<std::span<size_t>> kinds;
  double fewest_evaluations = 0;
  for (size_t begin = 0, end = 1; begin < complete_.size(); ++end) {
    if (end < complete_.size() && !is_earlier(complete_[begin], complete_[end])) continue;
    kinds.emplace_back(complete_.data() + begin, end - begin);
    fewest_evaluations += static_cast<double>(std::min(end - begin, kFirstDegree));
    begin = end;
  }
  RequireTime(fewest_evaluations);
  for (const std::span<size_t> rows : kinds) Cover(rows, visit);
}

}  // namespace ogive
