// Functions that learn from all the rows with a value, whether or not a model goes on to use them,
// and without weights. So does R.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "core/limits.h"
#include "core/value.h"
#include "design/functions/evaluator.h"
#include "design/seen_values.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

Vector Seen(const Call& call, const Vector& values) {
  RequireIntact(call.learns());
  return SeenValues(values, call.spelling(), call.table());
}

// R's answer would be missing in every row.
Vector SeenIfAllowed(Call& call, size_t na_rm) {
  const Vector values = call.Numbers(0);
  Vector seen = Seen(call, values);
  if (!call.Flag(na_rm, false) && seen.size() < values.size()) {
    call.Refuse("some values are missing. Add na.rm = TRUE.");
  }
  return seen;
}

double Mean(const Vector& values) {
  const auto count = static_cast<double>(values.size());
  const double rough = Sum(values) / count;
  double rest = 0;
  for (const double x : values) rest += x - rough;
  return rough + rest / count;
}

double SpreadAbout(const Vector& values, double centre) {
  double squares = 0;
  for (const double x : values) squares += (x - centre) * (x - centre);
  return std::sqrt(squares / std::max(static_cast<double>(values.size()) - 1, 1.0));
}

double Deviation(const Vector& values) { return SpreadAbout(values, Mean(values)); }
double Median(const Vector& sorted) { return QuantileOf(sorted, 0.5); }
double Least(const Vector& sorted) { return sorted.front(); }
double Most(const Vector& sorted) { return sorted.back(); }

// In brackets, so that a negative number keeps its sign under a power.
Column BecomeNumber(Call& call, double number) {
  call.Become(Expression::Call("(", {Expression::Number(number)}));
  return NumberResult(Vector(call.table().rows(), number));
}

template <double (*kSummarise)(const Vector&)>
Column Summary(Call& call) {
  // In R a second unnamed argument is more data, or a share to trim.
  if (call.Has(1) && call.Argument(1).keyword.empty()) {
    call.Refuse(
        "only na.rm may follow the column, by name. To compare values in each row, use pmin() or "
        "pmax().");
  }
  return BecomeNumber(call, kSummarise(SeenIfAllowed(call, 1)));
}

Column OneQuantile(Call& call) {
  const Vector quantiles = Quantiles(call);
  if (quantiles.size() != 1)
    call.Refuse("probs must be one number, except as the breaks of cut().");
  return BecomeNumber(call, quantiles[0]);
}

// TRUE or absent asks for the estimate, FALSE for `neutral`, and a number for itself.
template <class Estimate>
double Setting(Call& call, size_t k, double neutral, const Estimate& estimate) {
  if (call.Has(k)) {
    const Expression& given = call.Argument(k);
    const bool is_flag = given.kind != Expression::Kind::kCall && !given.text.empty();
    if (!is_flag) return call.Constant(k);
    if (!call.Flag(k, true)) return neutral;
  }
  const double value = estimate();
  call.Learn(k, Expression::Number(value));
  return value;
}

Column Scale(Call& call) {
  Vector values = call.Numbers(0);
  const double centre = Setting(call, 1, 0, [&] { return Mean(Seen(call, values)); });
  const double unit = Setting(call, 2, 1, [&] { return SpreadAbout(Seen(call, values), centre); });
  if (unit == 0) {
    Fail(kNoVariation, call.spelling(), " has a scale of zero. Remove it from the formula.");
  }
  for (double& x : values) x = (x - centre) / unit;
  return NumberResult(std::move(values));
}

// Equal widths, with the ends moved out by a thousandth of the range.
Vector EvenBreaks(const Call& call, double count, const Vector& values) {
  if (!(count >= 2 && count <= limits::kFactorLevels) || count != std::floor(count)) {
    call.Refuse(Cat("breaks must be a list, as in c(0, 50, Inf), or a count from 2 to ",
                    limits::kFactorLevels, "."));
  }
  const Vector seen = Seen(call, values);
  const double range = seen.back() - seen.front();
  if (range == 0)
    Fail(kNoVariation, call.spelling(), " has one value. Remove it from the formula.");
  Vector breaks(static_cast<size_t>(count) + 1);
  for (size_t k = 0; k < breaks.size(); ++k)
    breaks[k] = seen.front() + static_cast<double>(k) * (range / count);
  breaks.front() = seen.front() - range / 1000;
  breaks.back() = seen.back() + range / 1000;
  return breaks;
}

// With the fewest digits, from those asked for, that tell the breaks apart.
Strings NameIntervals(const Vector& breaks, double least_digits, bool right, bool closed) {
  Strings ends;
  for (auto digits = static_cast<int>(std::clamp(least_digits, 1.0, 17.0)); digits <= 17;
       ++digits) {
    ends.clear();
    for (const double end : breaks) {
      std::array<char, 32> buffer{};
      std::snprintf(buffer.data(), buffer.size(), "%.*g", digits, end + 0.0);
      ends.push_back(std::isinf(end) ? FormatNumber(end) : buffer.data());
    }
    if (std::adjacent_find(ends.begin(), ends.end()) == ends.end()) break;
  }
  Strings labels;
  for (size_t k = 1; k < ends.size(); ++k) {
    labels.push_back(Cat(!right || (closed && k == 1) ? "[" : "(", ends[k - 1], ",", ends[k],
                         right || (closed && k + 1 == ends.size()) ? "]" : ")"));
  }
  return labels;
}

Codes PlaceBetween(Call& call, const Vector& values, const Vector& breaks, bool right,
                   bool closed) {
  Codes codes(values.size(), -1);
  bool rounded = false;
  bool outside = false;
  for (size_t row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) continue;
    const double x = SnapTo(breaks, values[row]);
    rounded |= x != values[row];
    auto end = right ? std::lower_bound(breaks.begin(), breaks.end(), x)
                     : std::upper_bound(breaks.begin(), breaks.end(), x);
    if (closed && x == breaks.front()) end = breaks.begin() + 1;
    if (closed && x == breaks.back()) end = breaks.end() - 1;
    const bool inside = end != breaks.begin() && end != breaks.end();
    if (inside) codes[row] = static_cast<int32_t>(end - breaks.begin()) - 1;
    outside |= !inside;
  }
  if (rounded) WarnOfNearTies(call.spelling(), call.warnings());
  if (outside) {
    call.warnings().Add(
        "assumed",
        Cat("In ", call.spelling(), ", some values are in no interval, and are taken as ",
            "missing, as in R. To keep them, start the breaks at -Inf and end them at Inf."));
  }
  return codes;
}

Column Cut(Call& call) {
  const Vector values = call.Numbers(0);
  Vector breaks = call.Constants(1);
  if (breaks.size() < 2) {
    breaks = EvenBreaks(call, Sum(breaks), values);
    call.Learn(1, Expression::List(breaks));
  }
  if (std::any_of(breaks.begin(), breaks.end(), [](double x) { return std::isnan(x); })) {
    call.Refuse("no break may be NA.");
  }
  std::sort(breaks.begin(), breaks.end());
  if (std::adjacent_find(breaks.begin(), breaks.end()) != breaks.end()) {
    call.Refuse("some breaks are equal. Give fewer.");
  }
  const bool closed = call.Flag(3, false);
  const bool right = call.Flag(4, true);
  // Intervals are in order either way.
  call.Flag(6, false);
  Column result{.is_text = true,
                .codes = PlaceBetween(call, values, breaks, right, closed),
                .ordered = true,
                .is_factor = true};
  if (!call.Has(2)) {
    result.labels = NameIntervals(breaks, call.Has(5) ? call.Constant(5) : 3, right, closed);
    return result;
  }
  const Expression& labels = call.Argument(2);
  if (labels.kind == Expression::Kind::kNumber && labels.number == 0) {
    Vector places;
    for (const int32_t code : result.codes) places.push_back(code < 0 ? kNaN : code + 1);
    return NumberResult(std::move(places));
  }
  for (const Expression& item : call.Items(2)) {
    if (Contains(result.labels, LabelIn({}, item))) call.Refuse("the labels must all differ.");
    result.labels.push_back(LabelIn({}, item));
  }
  if (result.labels.size() + 1 != breaks.size()) {
    call.Refuse(Cat("labels needs one label for each of the ", breaks.size() - 1, " intervals."));
  }
  return result;
}

constexpr std::array kFunctions{
    Function{"cut", "x breaks labels include.lowest right dig.lab ordered_result", 2, Cut,
             Result::kSteps},
    Function{"scale", "x center scale", 1, Scale},
    Function{"mean", "x na.rm", 1, Summary<Mean>},
    Function{"sd", "x na.rm", 1, Summary<Deviation>},
    Function{"median", "x na.rm", 1, Summary<Median>},
    Function{"min", "x na.rm", 1, Summary<Least>},
    Function{"max", "x na.rm", 1, Summary<Most>},
    Function{"quantile", "x probs na.rm", 1, OneQuantile},
};

}  // namespace

Vector Quantiles(Call& call) {
  const Vector seen = SeenIfAllowed(call, 2);
  Vector quantiles = call.Has(1) ? call.Constants(1) : Vector{0, 0.25, 0.5, 0.75, 1};
  for (double& share : quantiles) {
    if (!(share >= 0 && share <= 1 + 1e-12)) call.Refuse("probs must lie from 0 to 1.");
    share = QuantileOf(seen, std::min(share, 1.0));
  }
  call.Become(Expression::List(quantiles));
  return quantiles;
}

std::span<const Function> SummaryFunctions() { return kFunctions; }

}  // namespace ogive
