// Optimise for balance.
#include "analysis/drawn_response.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "formula/parser.h"
#include "formula/surv_call.h"

namespace ogive {
namespace {

// Empty unless the levels are increasing numbers.
Vector ValuesOf(const Levels& levels) {
  Vector values = levels.values();
  for (size_t k = values.size(); k < levels.size(); ++k) {
    const std::optional<double> value = ParseNumber(levels.Label(k));
    if (!value || FormatNumber(*value) != levels.Label(k)) return {};
    if (k > 0 && *value <= values.back()) return {};
    values.push_back(*value);
  }
  return values;
}

DrawnColumn NumberColumn(Vector values) { return {.values = std::move(values)}; }

DrawnColumn CategoryColumn(Vector places, const Levels& levels) {
  const Vector values = ValuesOf(levels);
  for (double& place : places) {
    if (std::isnan(place)) {
      if (values.empty()) place = -1;
    } else {
      RequireIntact(place < static_cast<double>(levels.size()));
      if (!values.empty()) place = values[static_cast<size_t>(place)];
    }
  }
  if (!values.empty()) return NumberColumn(std::move(places));
  return {"", levels.Labels(), std::move(places)};
}

}  // namespace

DrawnResponse::DrawnResponse(const std::string& formula, const Strings& table_names)
    : table_names_(table_names), formula_(Parse(formula)) {
  RequireIntact(formula_.is_call("~") && formula_.arguments.size() == 2);
  Expression& response = formula_.arguments[0];
  sources_ = ColumnsIn(response);
  response = WithoutSurvType(response);
  const auto match = [&](const Strings& parameters) {
    std::vector<Expression*> slots;
    for (const Expression* given : MatchArguments(response, parameters, 1)) {
      slots.push_back(given ? &response.arguments[given - response.arguments.data()] : nullptr);
    }
    return slots;
  };
  if (response.is_call("Interval")) {
    const auto slots = match({"lo", "hi", "entry"});
    RequireIntact(slots[1] != nullptr);
    std::tie(first_, second_, entry_) = std::tuple(slots[0], slots[1], slots[2]);
  } else if (response.is_call("Surv")) {
    auto slots = match({"time", "time2", "event"});
    std::erase(slots, nullptr);
    if (slots.size() == 3) entry_ = slots[0];
    first_ = slots[slots.size() == 3 ? 1 : 0];
    if (slots.size() > 1) second_ = slots.back();
  } else {
    first_ = &response;
  }
}

void DrawnResponse::Put(Expression& slot, DrawnColumn column) {
  Expression& target =
      slot.is_call("factor") && slot.arguments.size() == 1 ? slot.arguments[0] : slot;
  const std::string keyword = std::exchange(target.keyword, "");
  std::string name = Label(target);
  while (Contains(names_, name) || (Contains(table_names_, name) && !Contains(sources_, name))) {
    name += "_drawn";
  }
  target = Expression::ColumnNamed(name);
  target.keyword = keyword;
  names_.push_back(name);
  column.name = name;
  columns_.push_back(std::move(column));
}

void DrawnResponse::PutOutcomes(std::vector<Vector> outcomes, const Levels& levels) {
  Expression& response = formula_.arguments[0];
  if (response.is_call("cbind")) {
    RequireIntact(response.arguments.size() == outcomes.size());
    for (size_t k = 0; k < outcomes.size(); ++k) {
      Put(response.arguments[k], NumberColumn(std::move(outcomes[k])));
    }
    return;
  }
  DrawnColumn column = levels.size() == 0 ? NumberColumn(std::move(outcomes[0]))
                                          : CategoryColumn(std::move(outcomes[0]), levels);
  Put(*first_, column);
  if (second_ != nullptr) Put(*second_, std::move(column));
}

void DrawnResponse::PutCensored(const Vector& values, const Vector& limits) {
  Expression& response = formula_.arguments[0];
  const bool is_interval = response.is_call("Interval");
  Vector seen;
  Vector other;
  for (size_t row = 0; row < values.size(); ++row) {
    const bool censored = values[row] > limits[row];
    seen.push_back(censored ? limits[row] : values[row]);
    if (is_interval || std::isnan(values[row])) {
      other.push_back(censored ? kNaN : values[row]);
    } else {
      other.push_back(censored ? 0 : 1);
    }
  }
  Put(*first_, NumberColumn(std::move(seen)));
  if (second_ == nullptr) {
    if (std::all_of(limits.begin(), limits.end(), [](double x) { return x == kInfinity; })) return;
    response = {
        .kind = Expression::Kind::kCall,
        .text = "Surv",
        .arguments = {Expression::ColumnNamed(names_[0]), Expression::ColumnNamed("status")}};
    second_ = &response.arguments[1];
  }
  Put(*second_, NumberColumn(std::move(other)));
}

DrawnColumns DrawnResponse::Report(const Strings& needed) const {
  Strings replaced = sources_;
  std::erase_if(replaced, [&](const std::string& name) {
    return Contains(needed, name) || Contains(names_, name);
  });
  return {Deparse(formula_), replaced, formula_.arguments[0].is_call("cbind") ? names_ : Strings(),
          columns_};
}

}  // namespace ogive
