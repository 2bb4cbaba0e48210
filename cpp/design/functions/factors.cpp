// Making factors, and turning them back into numbers or text.
#include <algorithm>
#include <array>
#include <cmath>

#include "core/limits.h"
#include "design/functions/evaluator.h"
#include "formula/formula.h"
#include "table/factor.h"
#include "table/labelled.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

// Equal labels become one level.
Column FactorResult(Codes codes, const Strings& labels) {
  Column column{.is_text = true, .ordered = true, .is_factor = true};
  Codes places;
  for (const std::string& label : labels) {
    const auto place = std::find(column.labels.begin(), column.labels.end(), label);
    places.push_back(static_cast<int32_t>(place - column.labels.begin()));
    if (place == column.labels.end()) column.labels.push_back(label);
  }
  column.codes = Recode(std::move(codes), places);
  return column;
}

Factor Categories(Call& call, const Column& column) {
  Factor factor = call.learns() ? ToFactor(column) : ToExactFactor(column);
  if (factor.has_near_ties) WarnOfNearTies(column.name, call.warnings());
  return factor;
}

Strings FewLabels(const Call& call, const Levels& levels) {
  if (call.learns() && levels.size() > limits::kFactorLevels) {
    Fail(kTooLarge, call.spelling(), " has ", levels.size(), " levels, and may have ",
         limits::kFactorLevels, ". Group a continuous column with cut().");
  }
  return levels.Labels();
}

Column AsFactor(Call& call) {
  Column column = call.Values(0);
  column.is_factor = true;
  return column;
}

// As in R, a value that `levels` does not list is missing.
Column MakeFactor(Call& call) {
  // Order changes only R's contrasts, and these are always against the first level.
  call.Flag(3, false);
  if (!call.Has(1) && !call.Has(2)) return AsFactor(call);
  const Column column = call.Values(0);
  const Factor found = Categories(call, column);
  if (!call.Has(1)) call.Learn(1, Expression::List(FewLabels(call, found.levels)));
  Strings levels;
  for (const Expression& item : call.Items(1)) {
    const std::string level = LabelIn(column, item);
    if (Contains(levels, level)) call.Refuse(Cat("levels lists ", Deparse(item), " twice."));
    levels.push_back(level);
  }
  const Codes places = Levels(levels).Find(found.levels.Labels());
  if (call.learns() && std::find(places.begin(), places.end(), -1) != places.end()) {
    call.warnings().Add("assumed",
                        Cat("In ", call.spelling(), ", levels does not list every value of ",
                            Quote(column.name), ". The others are taken as missing, as in R."));
  }
  Strings labels = call.Has(2) ? Strings() : levels;
  if (call.Has(2)) {
    for (const Expression& item : call.Items(2)) labels.push_back(LabelIn({}, item));
  }
  if (labels.size() != levels.size()) {
    call.Refuse(Cat("labels needs one label for each of the ", levels.size(), " levels."));
  }
  return FactorResult(Recode(found.codes, places), labels);
}

Column Relevel(Call& call) {
  const Column column = call.Values(0);
  const Factor found = Categories(call, column);
  Strings labels = FewLabels(call, found.levels);
  const std::vector<Expression> items = call.Items(1);
  if (items.size() != 1) call.Refuse("ref must be one level.");
  int32_t first = found.levels.Find({LabelIn(column, items[0])})[0];
  if (items[0].kind == Expression::Kind::kNumber && !column.is_labelled()) {
    // R reads a number as a place among the levels.
    const double place = items[0].number;
    const bool exists =
        place >= 1 && place <= static_cast<double>(labels.size()) && place == std::floor(place);
    if (exists && first >= 0 && first != place - 1) {
      call.warnings().Add("assumed", Cat("In ", call.spelling(),
                                         ", ref counts levels, as in R, so the reference is ",
                                         Quote(labels[static_cast<size_t>(place) - 1]),
                                         ". To name a level, put it in quotes."));
    }
    first = exists ? static_cast<int32_t>(place) - 1 : -1;
  }
  if (call.learns()) {
    if (first < 0)
      call.Refuse(Cat("ref must be a level, in quotes: ", QuotedList(labels, "or"), "."));
    call.Learn(1, Expression::Text(labels[first]));
  }
  // New rows need not have the reference.
  first = std::max(first, 0);
  Codes places(labels.size());
  for (int32_t k = 0; k < std::ssize(places); ++k) places[k] = k < first ? k + 1 : k;
  if (!labels.empty()) {
    places[first] = 0;
    std::rotate(labels.begin(), labels.begin() + first, labels.begin() + first + 1);
  }
  return FactorResult(Recode(found.codes, places), labels);
}

Column AddMissingLevel(Call& call) {
  Factor found = Categories(call, call.Values(0));
  Column result{"", true, {}, std::move(found.codes), found.levels.Labels(), true};
  std::replace(result.codes.begin(), result.codes.end(), -1,
               static_cast<int32_t>(result.labels.size()));
  result.labels.emplace_back("<NA>");
  return result;
}

// One level for each combination that occurs, the last column varying fastest.
Column Strata(Call& call) {
  std::vector<Expression> columns = StrataColumns(call.node());
  Column result;
  for (Expression& expression : columns) {
    const Factor next = Categories(call, call.Run(expression));
    const size_t width = next.levels.size();
    const bool is_first = !result.is_text;
    Vector pairs(next.codes.size(), kNaN);
    for (size_t row = 0; row < pairs.size(); ++row) {
      const double earlier = is_first ? 0 : result.codes[row];
      if (earlier >= 0 && next.codes[row] >= 0)
        pairs[row] = earlier * static_cast<double>(width) + next.codes[row];
    }
    Factor both = ToExactFactor(NumberResult(std::move(pairs)));
    Strings labels;
    for (const double value : both.levels.values()) {
      const auto pair = static_cast<size_t>(value);
      labels.push_back((is_first ? "" : result.labels[pair / width] + ", ") +
                       next.levels.Label(pair % width));
    }
    result = {"", true, {}, std::move(both.codes), std::move(labels), true};
  }
  if (call.learns()) call.Become(Expression::Call("strata", std::move(columns)));
  return result;
}

// labelled(x, labels, codes), which is how a fit keeps a file's labels for new rows.
Column Labelled(Call& call) {
  Column result{.name = Label(call.Argument(0)), .is_text = true, .ordered = true};
  for (const Expression& item : call.Items(1)) result.labels.push_back(LabelIn({}, item));
  for (const Expression& item : call.Items(2)) result.file_codes.push_back(LabelIn({}, item));
  if (result.labels.size() != result.file_codes.size()) call.Refuse("each label needs a code.");
  const Factor given = ToExactFactor(call.Values(0));
  const Strings labels = CodesToLabels(result, given.levels.Labels());
  Codes places = Levels(result.labels).Find(labels);
  for (size_t k = 0; k < places.size(); ++k) {
    if (places[k] >= 0) continue;
    places[k] = static_cast<int32_t>(result.labels.size());
    result.labels.push_back(labels[k]);
    result.file_codes.push_back(labels[k]);
  }
  result.codes = Recode(given.codes, places);
  return result;
}

Column AsCharacter(Call& call) {
  Column column = AsText(call.Values(0));
  return {"", true, {}, std::move(column.codes), std::move(column.labels)};
}

// A factor that the formula made gives the places of its levels, as in R.
Column AsNumeric(Call& call) {
  Column column = call.Values(0);
  if (!column.is_factor) {
    return NumberResult(column.is_labelled() ? CodesAsNumbers(column)
                                             : call.AsNumbers(std::move(column)));
  }
  const bool lists_levels =
      column.is_text && column.ordered && !column.is_labelled() &&
      (call.Argument(0).is_call("cut") || call.Argument(0).arguments.size() > 1) &&
      !call.Argument(0).is_call("relevel");
  if (!lists_levels) {
    Factor found = Categories(call, column);
    const Strings labels = FewLabels(call, found.levels);
    call.Learn(0, Expression::Call("factor", {call.Argument(0), Expression::List(labels)}));
    column.codes = std::move(found.codes);
  }
  Vector places;
  for (const int32_t code : column.codes) places.push_back(code < 0 ? kNaN : code + 1);
  return NumberResult(std::move(places));
}

Column AsInteger(Call& call) {
  Column column = AsNumeric(call);
  for (double& x : column.numbers) x = std::trunc(x);
  return column;
}

constexpr std::array kFunctions{
    Function{"factor", "x levels labels ordered", 1, MakeFactor, Result::kSameLevels},
    Function{"ordered", "x levels labels ordered", 1, MakeFactor, Result::kSameLevels},
    Function{"as.factor", "x", 1, AsFactor, Result::kSameLevels},
    Function{"as.ordered", "x", 1, AsFactor, Result::kSameLevels},
    Function{"relevel", "x ref", 2, Relevel, Result::kSameLevels},
    Function{"addNA", "x", 1, AddMissingLevel, Result::kSteps},
    Function{"strata", "...", 0, Strata, Result::kSteps},
    Function{"labelled", "x labels codes", 3, Labelled},
    Function{"as.character", "x", 1, AsCharacter, Result::kSteps},
    Function{"as.numeric", "x", 1, AsNumeric},
    Function{"as.double", "x", 1, AsNumeric},
    Function{"as.integer", "x", 1, AsInteger, Result::kSteps},
};

}  // namespace

std::span<const Function> FactorFunctions() { return kFunctions; }

}  // namespace ogive
