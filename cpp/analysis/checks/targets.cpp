// Optimise for balance.
#include "analysis/checks/targets.h"

#include <algorithm>
#include <cmath>

#include "numeric/quantiles.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// An ordered outcome with more categories than this is judged at its quartiles.
constexpr size_t kMostCategories = 11;
constexpr double kMostCells = 5e7;

// Round numbers, so that none is taken for a row's own value.
Vector RoundQuartiles(const Vector& values, const Vector& weights) {
  Vector quartiles = EvenQuantiles(values, weights, 3);
  const double spread = quartiles[2] > quartiles[0] ? quartiles[2] - quartiles[0] : quartiles[1];
  const double power = spread == 0 ? 0 : std::floor(std::log10(std::abs(spread) / 2));
  const double step = std::pow(10, std::abs(power));
  for (double& value : quartiles)
    value = power < 0 ? std::round(value * step) / step : std::round(value / step) * step;
  quartiles.erase(std::unique(quartiles.begin(), quartiles.end()), quartiles.end());
  return quartiles;
}

Vector UsualTimes(const Observed& seen) {
  const std::vector<size_t> events =
      RowsWhere(seen.size(), [&](size_t i) { return seen.upper[i] < kInfinity; });
  const Vector ends = Picked(seen.upper, events);
  Vector times = RoundQuartiles(ends, Picked(seen.weights.values, events));
  const double first = *std::min_element(ends.begin(), ends.end());
  const double last = *std::max_element(seen.lower.begin(), seen.lower.end());
  Vector within = times;
  std::erase_if(within, [&](double time) { return time < first || time >= last; });
  return within.empty() ? times : within;
}

// Moves usual points to the nearest that a coarse fit has kept, and refuses others that were asked
// for.
Vector AmongKept(const Vector& kept, Vector points, bool were_asked) {
  if (kept.empty()) return points;
  for (double& point : points) {
    const double nearest = *std::min_element(kept.begin(), kept.end(), [&](double a, double b) {
      return std::abs(a - point) < std::abs(b - point);
    });
    if (were_asked && nearest != point && !SameButForRounding(nearest, point)) {
      Fail(kBadOption, "This is a coarse copy of a fit, which predicts only at ",
           Join(Levels(kept).Labels(), ", "), ". Choose among those, or ask for a copy that keeps ",
           point, ".");
    }
    point = nearest;
  }
  if (!were_asked) points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace

Targets::Targets(const Fit& fit, const Observed& seen, AssessSpec& spec)
    : categories_(static_cast<double>(fit.response.levels.size())) {
  for (const auto& [option, is_stray] : {std::pair("times", spec.times && seen.closed),
                                         {"categories", spec.categories && categories_ == 0}}) {
    if (is_stray)
      Fail(kBadOption, "Option ", Quote(option), " does not apply to ", fit.traits.name, ".");
  }
  const Vector kept = KeptPoints(fit);
  if (seen.closed && !kept.empty()) {
    ChooseKeptValues(kept, fit.response, spec.categories);
  } else if (!seen.closed) {
    event = "by";
    if (fit.spec.competing) quantity = Quantity::kIncidence;
    spec.times =
        AmongKept(kept, spec.times ? *spec.times : UsualTimes(seen), spec.times.has_value());
    columns.numbers = points = *spec.times;
  } else if (categories_ == 0) {
    event = "mean";
    quantity = Quantity::kMean;
    columns.labels = {"mean"};
    points = {0};
  } else {
    event = fit.traits.outcome == Outcome::kUnordered ? "equal" : "at-least";
    if (event == "equal") quantity = Quantity::kDensity;
    ChooseCategories(fit.response, spec.categories);
  }
  if (points.empty())
    Fail(kBadOption, "List at least one time or category, or leave the option out.");
  if (static_cast<double>(points.size()) * static_cast<double>(seen.size()) > kMostCells) {
    Fail(kTooLarge, seen.size(), " rows by ", points.size(), " categories or times is more than ",
         kMostCells, " predictions. Ask for fewer at once.");
  }
}

// Each category of a coarse fit holds the values up to its own, so it knows the chance of more.
void Targets::ChooseKeptValues(const Vector& kept, const ResponseSummary& response,
                               const std::optional<Strings>& wanted) {
  constexpr double kJustAbove = 1e-9;
  const Vector& levels = response.levels.values();
  RequireIntact(!levels.empty());
  Vector values = wanted ? Vector() : EvenQuantiles(levels, response.counts, 3);
  for (const std::string& label : wanted.value_or(Strings()))
    values.push_back(ParseNumber(label).value_or(kNaN));
  event = "above";
  columns.numbers = AmongKept(kept, values, wanted.has_value());
  for (const double value : columns.numbers)
    points.push_back(PlaceAmong(levels, value) + kJustAbove);
}

void Targets::ChooseCategories(const ResponseSummary& response, std::optional<Strings>& wanted) {
  const Levels& levels = response.levels;
  const Vector& values = levels.values();
  const bool is_ordered = event == "at-least";
  const bool by_number = is_ordered && !values.empty();
  if (!wanted && by_number && levels.size() > kMostCategories) {
    Vector cuts = RoundQuartiles(values, response.counts);
    std::erase_if(cuts, [&](double cut) { return cut <= values.front() || cut > values.back(); });
    wanted = cuts.empty() ? Strings{levels.Label(1)} : Levels(cuts).Labels();
  } else if (!wanted) {
    wanted = levels.Labels();
    if (is_ordered) wanted->erase(wanted->begin());
  }
  const Codes places = levels.Find(*wanted);
  for (size_t k = 0; k < places.size(); ++k) {
    const std::string& label = (*wanted)[k];
    const std::optional<double> number = by_number ? ParseNumber(label) : std::nullopt;
    if (places[k] < 0 && !number) {
      Fail(kBadOption, "Option \"categories\" lists ", Quote(label),
           ", which the outcome does not have. It has ", QuotedList(levels.Labels()), ".");
    }
    points.push_back(number ? PlaceAmong(values, *number) : places[k]);
    if (is_ordered && (points.back() <= 0 || points.back() > categories_ - 1)) {
      Fail(kBadOption, "Option \"categories\" lists ", Quote(label), ", and the model is certain ",
           "whether the outcome is at least that. Choose from ", Quote(levels.Label(1)), " to ",
           Quote(levels.Label(levels.size() - 1)), ".");
    }
    columns.labels.push_back(places[k] < 0 ? label : levels.Label(places[k]));
  }
}

std::vector<Vector> Targets::Predict(const FittedRows& fitted, const Observed& seen) const {
  if (event != "at-least" && event != "above") return fitted.Tabulate(points, seen);
  Vector below;
  for (const double point : points) below.push_back(std::ceil(point) - 1);
  std::vector<Vector> chances = fitted.Tabulate(below, seen);
  for (Vector& column : chances) {
    for (double& chance : column) chance = 1 - chance;
  }
  return chances;
}

double Targets::State(size_t target, const Observed& seen, size_t row) const {
  const double point = points[target];
  const double lower = seen.lower[row];
  const double upper = seen.upper[row];
  if (quantity == Quantity::kMean) return lower;
  if (quantity == Quantity::kDensity) {
    if (point < lower || point > upper) return 0;
    return lower == upper ? 1 : kNaN;
  }
  if (seen.closed) {
    if (lower >= point) return 1;
    return upper < point ? 0 : kNaN;
  }
  if (upper <= point || (upper < kInfinity && SameButForRounding(upper, point))) return 1;
  return lower >= point ? 0 : kNaN;
}

double Targets::Chance(size_t target, const FittedRows& fitted, const Observed& seen,
                       size_t row) const {
  const Location location = fitted.Locate(row);
  const auto below = [&](double point) {
    return fitted.link().Cdf(fitted.Index(row, point, location)).value;
  };
  const double point = points[target];
  const double start = below(seen.lower[row] - (seen.closed ? 1 : 0));
  const double end = below(seen.upper[row]);
  if (!(end > start)) return 0.5;
  if (!seen.closed) return (below(point) - start) / (end - start);
  return ((event == "equal" ? below(point) : end) - below(std::ceil(point) - 1)) / (end - start);
}

}  // namespace ogive
