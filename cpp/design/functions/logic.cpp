// Tests, in R's three-valued logic: a result is missing only if the missing input could change it.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "design/functions/evaluator.h"
#include "table/factor.h"
#include "table/labelled.h"
#include "table/near_ties.h"

namespace ogive {
namespace {

Vector Truths(Call& call, size_t k) {
  Vector values = call.Numbers(k);
  for (double& x : values) x = std::isnan(x) ? x : static_cast<double>(x != 0);
  return values;
}

Column Negate(Vector truths) {
  for (double& truth : truths) truth = 1 - truth;
  return NumberResult(std::move(truths));
}

Column Not(Call& call) { return Negate(Truths(call, 0)); }

// `kDecisive` on either side settles the result: 0 for "and", 1 for "or".
template <int kDecisive>
Column Connect(Call& call) {
  Vector left = Truths(call, 0);
  const Vector right = Truths(call, 1);
  for (size_t row = 0; row < left.size(); ++row) {
    if (left[row] != kDecisive && right[row] != 1 - kDecisive) left[row] = right[row];
  }
  return NumberResult(std::move(left));
}

Vector Comparable(const Call& call, Column column) {
  // This fails where a number could be either a label or a code.
  if (column.is_labelled()) CodesAsNumbers(column);
  return call.AsNumbers(std::move(column));
}

// -1, 0 or 1 as the left side is below, at or above the right.
Vector Order(Call& call, Column left_side, Column right_side) {
  Vector left = Comparable(call, std::move(left_side));
  const Vector right = Comparable(call, std::move(right_side));
  bool rounded = false;
  for (size_t row = 0; row < left.size(); ++row) {
    double& x = left[row];
    if (std::isnan(x) || std::isnan(right[row])) {
      x = kNaN;
    } else if (SameButForRounding(x, right[row])) {
      rounded |= x != right[row];
      x = 0;
    } else {
      x = x < right[row] ? -1 : 1;
    }
  }
  if (rounded) WarnOfNearTies(call.spelling(), call.warnings());
  return left;
}

template <class Relation>
Vector Holds(Vector order) {
  for (double& x : order) x = std::isnan(x) ? x : static_cast<double>(Relation()(x, 0));
  return order;
}

template <class Relation>
Column Compare(Call& call) {
  Column left = call.Values(0);
  return NumberResult(Holds<Relation>(Order(call, std::move(left), call.Values(1))));
}

// Whether each row's value is one of `items`. It is missing where the value is.
Vector Matches(Call& call, const Column& column, const std::vector<Expression>& items) {
  const Factor factor = ToExactFactor(column);
  const Levels known = column.is_text ? Levels(column.labels) : Levels();
  Vector answers(factor.levels.size());
  for (const Expression& item : items) {
    if (std::isnan(item.number)) continue;
    const std::string label = LabelIn(column, item);
    const std::optional<double> number = LabelValue(label);
    if (!column.is_text && (number || std::isinf(item.number))) {
      const double wanted = number.value_or(item.number);
      for (size_t level = 0; level < answers.size(); ++level) {
        const double value = factor.levels.values()[level];
        if (!SameButForRounding(value, wanted)) continue;
        answers[level] = 1;
        if (value != wanted) WarnOfNearTies(call.spelling(), call.warnings());
      }
    } else if (const int32_t level = factor.levels.Find({label})[0]; level >= 0) {
      answers[level] = 1;
    } else if (known.Find({label})[0] < 0) {
      call.warnings().Add("assumed",
                          Cat("In ", call.spelling(), ", ", Quote(column.name), " has no ",
                              column.is_labelled() ? "label or code " : "value ", Deparse(item),
                              ", so that matches no row. Check its spelling and capitals."));
    }
  }
  Vector result;
  for (const int32_t code : factor.codes) result.push_back(code < 0 ? kNaN : answers[code]);
  return result;
}

Vector SameLabels(const Column& left, const Column& right) {
  const Codes places = Levels(left.labels).Find(right.labels);
  Vector result(left.size(), kNaN);
  for (size_t row = 0; row < result.size(); ++row) {
    if (left.is_missing(row) || right.is_missing(row)) continue;
    result[row] = left.codes[row] == places[right.codes[row]] ? 1 : 0;
  }
  return result;
}

Vector AreEqual(Call& call) {
  std::array sides{call.Values(0), call.Values(1)};
  for (const size_t k : {1, 0}) {
    const Expression& item = call.Argument(k);
    const bool is_text = item.kind == Expression::Kind::kText;
    const bool is_number = !sides[k].is_text && ColumnsIn(item).empty();
    if (is_text || (is_number && sides[1 - k].is_text)) {
      return Matches(call, sides[1 - k], call.Items(k));
    }
  }
  if (sides[0].is_text && sides[1].is_text) return SameLabels(sides[0], sides[1]);
  return Holds<std::equal_to<>>(Order(call, std::move(sides[0]), std::move(sides[1])));
}

Column Equal(Call& call) { return NumberResult(AreEqual(call)); }
Column Unequal(Call& call) { return Negate(AreEqual(call)); }

// As in R, the result is never missing.
Column In(Call& call) {
  const Column column = call.Values(0);
  const std::vector<Expression> items = call.Items(1);
  const bool lists_missing = std::any_of(
      items.begin(), items.end(), [](const Expression& item) { return std::isnan(item.number); });
  Vector result = Matches(call, column, items);
  bool any_missing = false;
  for (double& x : result) {
    any_missing |= std::isnan(x);
    if (std::isnan(x)) x = lists_missing ? 1 : 0;
  }
  if (any_missing && !lists_missing) {
    call.warnings().Add(
        "assumed", Cat(call.spelling(), " is false where ", Quote(column.name), " is missing, ",
                       "as in R. To leave those rows out, join tests of == with |."));
  }
  return NumberResult(std::move(result));
}

Column IsMissing(Call& call) {
  const Column column = call.Values(0);
  Vector result(column.size());
  for (size_t row = 0; row < result.size(); ++row) result[row] = column.is_missing(row) ? 1 : 0;
  return NumberResult(std::move(result));
}

Column ChooseText(const Vector& test, const Column& yes, const Column& no) {
  Column result{"", true, {}, Codes(test.size(), -1), yes.labels};
  Codes places = Levels(yes.labels).Find(no.labels);
  for (size_t k = 0; k < places.size(); ++k) {
    if (places[k] >= 0) continue;
    places[k] = static_cast<int32_t>(result.labels.size());
    result.labels.push_back(no.labels[k]);
  }
  for (size_t row = 0; row < test.size(); ++row) {
    if (test[row] == 1) result.codes[row] = yes.codes[row];
    if (test[row] == 0 && !no.is_missing(row)) result.codes[row] = places[no.codes[row]];
  }
  return result;
}

Column IfElse(Call& call) {
  const Vector test = Truths(call, 0);
  Column yes = call.ValuesWhere(1, test, 1);
  Column no = call.ValuesWhere(2, test, 0);
  const auto is_plain_text = [](const Column& branch) {
    return branch.is_text && !branch.is_labelled();
  };
  if (is_plain_text(yes) || is_plain_text(no)) {
    return ChooseText(test, AsText(std::move(yes)), AsText(std::move(no)));
  }
  Vector result = call.AsNumbers(std::move(yes));
  const Vector otherwise = call.AsNumbers(std::move(no));
  for (size_t row = 0; row < result.size(); ++row) {
    if (test[row] != 1) result[row] = test[row] == 0 ? otherwise[row] : kNaN;
  }
  return NumberResult(std::move(result));
}

constexpr std::array kFunctions{
    Function{"!", "x", 1, Not, Result::kTest},
    Function{"&", "x y", 2, Connect<0>, Result::kTest},
    Function{"|", "x y", 2, Connect<1>, Result::kTest},
    Function{"<", "x y", 2, Compare<std::less<>>, Result::kTest},
    Function{">", "x y", 2, Compare<std::greater<>>, Result::kTest},
    Function{"<=", "x y", 2, Compare<std::less_equal<>>, Result::kTest},
    Function{">=", "x y", 2, Compare<std::greater_equal<>>, Result::kTest},
    Function{"==", "x y", 2, Equal, Result::kTest},
    Function{"!=", "x y", 2, Unequal, Result::kTest},
    Function{"%in%", "x table", 2, In, Result::kTest},
    Function{"is.na", "x", 1, IsMissing, Result::kTest},
    Function{"ifelse", "test yes no", 3, IfElse, Result::kSteps},
};

}  // namespace

std::span<const Function> LogicalFunctions() { return kFunctions; }

}  // namespace ogive
