#include "response/category_ranges.h"

#include <algorithm>
#include <array>

#include "design/evaluate.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

std::array<const Expression*, 2> MatchEnds(const Expression& interval) {
  const auto ends = MatchArguments(interval, {"lo", "hi"}, 2);
  return {ends[0], ends[1]};
}

// Turns the infinity on the side that is `open` into an empty cell.
Column WithOpenEnd(Column column, double open) {
  std::replace(column.numbers.begin(), column.numbers.end(), open, kNaN);
  return column;
}

const Strings* DeclaredOrder(const Expression& lo, const Expression& hi, const Frame& frame) {
  const Strings* first = frame.DeclaredLevels(lo);
  const Strings* second = frame.DeclaredLevels(hi);
  if (first != nullptr && second != nullptr && *first != *second) {
    Fail(kBadOption, Quote(Label(lo)), " and ", Quote(Label(hi)), " share one set of categories, ",
         "but \"levels\" lists them differently. List them for one of the two.");
  }
  return first != nullptr ? first : second;
}

Levels SharedLevels(const std::string& name, const Column& lo, const Column& hi) {
  if (!lo.is_text && !hi.is_text) {
    Column both = lo;
    both.numbers.insert(both.numbers.end(), hi.numbers.begin(), hi.numbers.end());
    return ToFactor(both).levels;
  }
  Strings labels = ToFactor(lo).levels.Labels();
  for (const std::string& label : ToFactor(hi).levels.Labels()) {
    if (!Contains(labels, label)) labels.push_back(label);
  }
  for (const Column* column : {&lo, &hi}) {
    const auto listed = [&](const std::string& label) { return Contains(column->labels, label); };
    if (column->ordered && std::all_of(labels.begin(), labels.end(), listed)) {
      return Levels(column->labels);
    }
  }
  if (labels.size() > 2) RefuseUnknownOrder(name, Levels(labels));
  std::sort(labels.begin(), labels.end(),
            [](const std::string& a, const std::string& b) { return Lowercase(a) < Lowercase(b); });
  return Levels(std::move(labels));
}

Codes PlaceEnds(const Column& column, const Levels& levels, size_t open, Frame& frame) {
  const auto infinite =
      RowsWhere(column.numbers.size(), [&](size_t row) { return std::isinf(column.numbers[row]); });
  frame.RejectRows(infinite, column.name, "is infinite", "Leave an open end empty.");
  const Factor own = ToFactor(column);
  Codes codes = Recode(own.codes, levels.Find(own.levels.Labels()));
  const auto unlisted =
      RowsWhere(codes.size(), [&](size_t row) { return codes[row] < 0 && own.codes[row] >= 0; });
  if (!unlisted.empty()) {
    frame.RejectRows(
        unlisted, column.name,
        Cat("has values that \"levels\" does not list, such as ", column.Show(unlisted[0]), ","),
        "List every category in order, or correct those cells.");
  }
  std::replace(codes.begin(), codes.end(), -1, static_cast<int32_t>(open));
  return codes;
}

// The ranges that run from a start to the next end with no other start between.
std::vector<CategoryRange> InnermostRanges(const CategoricalResponse& response) {
  std::vector<bool> starts(response.categories());
  std::vector<bool> ends(response.categories());
  for (const int32_t code : response.factor.codes) starts[code] = true;
  for (const int32_t code : response.highest) ends[code] = true;
  std::vector<CategoryRange> innermost;
  std::optional<size_t> start;
  for (size_t k = 0; k < starts.size(); ++k) {
    if (starts[k]) start = k;
    if (!ends[k] || !start) continue;
    innermost.push_back({*start, k});
    start.reset();
  }
  return innermost;
}

Levels NameRanges(const std::vector<CategoryRange>& kept, const CategoricalResponse& response,
                  Warnings& warnings) {
  const Levels& levels = response.factor.levels;
  Strings lost = levels.Labels();
  Strings labels;
  Strings merged;
  Vector values;
  for (const CategoryRange& range : kept) {
    for (size_t k = range.lowest; k <= range.highest; ++k) lost[k].clear();
    labels.push_back(levels.Label(range.lowest));
    if (!range.is_exact()) merged.push_back(labels.back() += " to " + levels.Label(range.highest));
    if (!levels.values().empty()) values.push_back(levels.values()[range.lowest]);
  }
  std::erase(lost, "");
  if (!lost.empty()) {
    warnings.Add("empty-level", Cat("No row used needs ", response.name, " to be ",
                                    QuotedList(lost, "or"), ", so the model leaves that out."));
  }
  if (!merged.empty()) {
    warnings.Add("empty-level", Cat("No row used tells apart the categories within ",
                                    QuotedList(merged, "or"), ", so the model merges them."));
  }
  return merged.empty() && !values.empty() ? Levels(std::move(values)) : Levels(std::move(labels));
}

void KeepInnermost(CategoricalResponse& response, Warnings& warnings) {
  const std::vector<CategoryRange> kept = InnermostRanges(response);
  if (kept.size() < 2) {
    Fail(kNoVariation, "Every row of ", response.name, " allows ",
         Quote(response.factor.levels.Label(kept[0].lowest)),
         ". It needs at least two rows whose ranges do not overlap.");
  }
  if (kept.size() == response.categories()) return;
  Codes next_kept;
  Codes previous_kept;
  for (size_t k = 0, begun = 0, finished = 0; k < response.categories(); ++k) {
    next_kept.push_back(static_cast<int32_t>(begun));
    if (begun < kept.size() && kept[begun].lowest == k) ++begun;
    if (finished < kept.size() && kept[finished].highest == k) ++finished;
    previous_kept.push_back(static_cast<int32_t>(finished) - 1);
  }
  response.factor.levels = NameRanges(kept, response, warnings);
  response.factor.codes = Recode(std::move(response.factor.codes), next_kept);
  response.highest = Recode(std::move(response.highest), previous_kept);
}

// A running sum of where each row's share starts and stops keeps this linear.
Vector ShareEqually(const CategoricalResponse& response, const Vector& weights) {
  Vector counts(response.categories());
  Vector changes(counts.size() + 1);
  for (size_t row = 0; row < weights.size(); ++row) {
    const auto [lowest, highest] = response.At(row);
    const double share = weights[row] / static_cast<double>(highest - lowest + 1);
    counts[lowest] += share;
    changes[lowest + 1] += share;
    changes[highest + 1] -= share;
  }
  double running = 0;
  for (size_t k = 0; k < counts.size(); ++k) counts[k] += std::max(running += changes[k], 0.0);
  return counts;
}

}  // namespace

void RequireCategoriesOrRanges(const Expression& response, Frame& frame) {
  if (!response.is_call("Interval")) {
    RequireCategories(response, frame);
    return;
  }
  const auto [lower_end, upper_end] = MatchEnds(response);
  const Column lo = WithOpenEnd(Evaluate(*lower_end, frame.table()), -kInfinity);
  const Column hi = WithOpenEnd(Evaluate(*upper_end, frame.table()), kInfinity);
  frame.Drop(Label(response), RowsWhere(lo.size(), [&](size_t row) {
               return lo.is_missing(row) && hi.is_missing(row);
             }));
}

CategoricalResponse ReadCategoryRanges(const Expression& interval, Frame& frame) {
  const auto [lower_end, upper_end] = MatchEnds(interval);
  Column lo = WithOpenEnd(frame.Take(*lower_end), -kInfinity);
  Column hi = WithOpenEnd(frame.Take(*upper_end), kInfinity);
  if (MergeNearTies({&lo.numbers, &hi.numbers})) WarnOfNearTies(Label(interval), frame.warnings());
  const Strings* declared = DeclaredOrder(*lower_end, *upper_end, frame);
  CategoricalResponse response{Label(interval)};
  Factor& factor = response.factor;
  factor.levels = declared != nullptr ? Levels(*declared) : SharedLevels(response.name, lo, hi);
  factor.codes = PlaceEnds(lo, factor.levels, 0, frame);
  response.highest = PlaceEnds(hi, factor.levels, response.categories() - 1, frame);
  frame.RejectRows(
      RowsWhere(lo.size(), [&](size_t row) { return factor.codes[row] > response.highest[row]; }),
      lo.name, Cat("comes after ", Quote(hi.name)),
      "Interval() takes the lowest possible category and then the highest.");
  KeepInnermost(response, frame.warnings());
  response.counts = ShareEqually(response, frame.weights());
  if (response.highest == factor.codes) response.highest.clear();
  return response;
}

}  // namespace ogive
