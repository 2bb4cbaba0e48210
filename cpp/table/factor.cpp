// Optimise for balance.
#include "table/factor.h"

#include <algorithm>
#include <map>

#include "numeric/rank.h"
#include "table/near_ties.h"

namespace ogive {

Levels Levels::Load(const Value& saved) {
  return saved.flat_numbers().empty() ? Levels(saved.AsTexts()) : Levels(saved.AsNumbers());
}

std::string Levels::Label(size_t level) const {
  return values_.empty() ? labels_[level] : FormatNumber(values_[level]);
}

Strings Levels::Labels() const {
  Strings labels;
  for (size_t level = 0; level < size(); ++level) labels.push_back(Label(level));
  return labels;
}

Headings Levels::List(size_t begin, size_t end) const {
  if (values_.size() > kMostListed)
    return {{}, Vector(values_.data() + begin, values_.data() + end)};
  Headings listed;
  for (size_t level = begin; level < end; ++level) listed.labels.push_back(Label(level));
  return listed;
}

Value Levels::Save() const {
  return values_.size() > kMostListed ? Value(values_) : Value(Labels());
}

Levels Levels::AsReported() const {
  return values_.size() > kMostListed ? *this : Levels(Labels());
}

Vector NumericLevels(const Levels& levels, std::string_view type) {
  Vector values = levels.values();
  for (size_t k = values.size(); k < levels.size(); ++k) {
    const std::optional<double> value = LabelValue(levels.Label(k));
    if (!value || (k > 0 && *value <= values.back())) {
      Fail(kBadOption, "Prediction ", Quote(type), " needs an outcome whose categories are ",
           "increasing numbers. Those of this fit are ", QuotedList(levels.Labels()), ".");
    }
    values.push_back(*value);
  }
  return values;
}

Codes Levels::Find(const Strings& labels) const {
  std::map<std::string, int32_t> by_label;
  std::map<double, int32_t> by_value;
  for (size_t level = 0; level < labels_.size(); ++level) {
    by_label.emplace(labels_[level], level);
    if (const auto value = LabelValue(labels_[level])) by_value.emplace(*value, level);
  }
  Vector label_values;
  for (const auto& entry : by_value) label_values.push_back(entry.first);
  const auto find = [&](const std::string& label) -> int32_t {
    if (const auto same = by_label.find(label); same != by_label.end()) return same->second;
    const auto value = LabelValue(label);
    if (!value) return -1;
    const auto place = FindNear(values_.empty() ? label_values : values_, *value);
    if (!place) return -1;
    return values_.empty() ? by_value[label_values[*place]] : static_cast<int32_t>(*place);
  };
  Codes found;
  for (const std::string& label : labels) found.push_back(find(label));
  return found;
}

Factor ToFactor(const Column& column) {
  Factor factor = ToExactFactor(column);
  const Vector merged = MergedValues(factor.levels.values());
  if (merged.empty()) return factor;
  Ranking ranking = Rank(merged);
  return {Levels(std::move(ranking.distinct)), Recode(std::move(factor.codes), ranking.codes),
          true};
}

Factor ToExactFactor(const Column& column) {
  if (!column.is_text) {
    Ranking ranking = Rank(column.numbers);
    return {Levels(std::move(ranking.distinct)), std::move(ranking.codes)};
  }
  std::vector<bool> occurs(column.labels.size());
  for (const int32_t code : column.codes) {
    if (code >= 0) occurs[code] = true;
  }
  std::vector<size_t> order = RowsWhere(occurs.size(), [&](size_t code) { return occurs[code]; });
  if (!column.ordered) {
    // Case decides only between labels that are otherwise the same.
    Strings keys;
    for (const std::string& label : column.labels) keys.push_back(Lowercase(label) + '\0' + label);
    std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return keys[a] < keys[b]; });
  }
  Strings labels;
  Codes new_codes(occurs.size(), -1);
  for (const size_t code : order) {
    new_codes[code] = static_cast<int32_t>(labels.size());
    labels.push_back(column.labels[code]);
  }
  return {Levels(std::move(labels)), Recode(column.codes, new_codes)};
}

Codes Recode(Codes codes, const Codes& new_codes) {
  for (int32_t& code : codes) code = code < 0 ? -1 : new_codes[code];
  return codes;
}

Vector CountLevels(const Factor& factor, const Vector& weights) {
  Vector counts(factor.levels.size());
  for (size_t row = 0; row < weights.size(); ++row) {
    if (factor.codes[row] >= 0) counts[factor.codes[row]] += weights[row];
  }
  return counts;
}

}  // namespace ogive
