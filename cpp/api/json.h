// The pieces that results share, as bindings/types declares them.
#pragma once

#include <optional>
#include <vector>

#include "core/value.h"
#include "model/fit.h"

namespace ogive {

Value ToJson(Headings headings);
Value ToJson(const ChiSquareTest& test);
Value ToJson(const Estimate& estimate);
Value ToJson(const WaldRow& row);

// `part`, `category` if there is one, and `term`.
Value Named(const std::string& part, const std::string& category, const std::string& term);
// `record` with the members `estimate`, `stdError`, `low` and `high`.
Value WithBand(Value record, Band band);
// What exp() of an estimate and of its limits is called, and is. A limit that is NaN gives null.
Value Ratio(const std::string& name, double estimate, double low, double high);

template <class Item, class Convert>
Value ListOf(const std::vector<Item>& items, const Convert& convert) {
  Value::List list;
  list.reserve(items.size());
  for (const Item& item : items) list.push_back(convert(item));
  return list;
}

template <class Item>
Value ListOf(const std::vector<Item>& items) {
  return ListOf(items, [](const Item& item) { return ToJson(item); });
}

// Sets a member that is absent where the model does not have it.
template <class Item>
void SetIf(Value& record, std::string_view key, const std::optional<Item>& item) {
  if (!item) return;
  if constexpr (std::is_arithmetic_v<Item>) {
    record.Set(key, *item);
  } else {
    record.Set(key, ToJson(*item));
  }
}

}  // namespace ogive
