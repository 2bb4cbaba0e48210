#include "core/options.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ogive {
namespace {

using Kind = Value::Kind;

std::optional<std::string> LabelOf(const Value& value) {
  if (value.kind() == Kind::kText) return value.AsText();
  if (value.kind() == Kind::kNumber) return FormatNumber(value.AsNumber());
  if (value.kind() == Kind::kFlag) return value.AsFlag() ? "true" : "false";
  return {};
}

std::string Describe(const Value& value) {
  if (value.kind() == Kind::kText) return Quote(value.AsText());
  return LabelOf(value).value_or(value.is_array() ? "this list" : "this object");
}

}  // namespace

Options::Options(Value given, std::string prefix)
    : values_(std::move(given)), prefix_(std::move(prefix)) {
  if (values_.is_null()) values_ = Value::Record({});
  if (values_.kind() != Kind::kRecord) {
    Fail(kBadOption, "Options must be an object of names and values, not ", Describe(values_), ".");
  }
}

const Value& Options::Take(std::string_view key) {
  if (!Contains(asked_, key)) asked_.emplace_back(key);
  return values_[key];
}

void Options::Refuse(std::string_view key, std::string_view expected) const {
  Fail(kBadOption, "Option \"", prefix_, key, "\" must be ", expected, ", not ",
       Describe(values_[key]), ".");
}

std::optional<std::string> Options::Text(std::string_view key) {
  const Value& value = Take(key);
  if (value.is_null()) return {};
  if (value.kind() != Kind::kText) Refuse(key, "text");
  return value.AsText();
}

std::string Options::RequiredText(std::string_view key, std::string_view example) {
  if (auto text = Text(key)) return *text;
  Fail(kBadOption, "Option \"", prefix_, key, "\" is required, such as ", example, ".");
}

std::string Options::Choice(std::string_view key, const Strings& choices) {
  const Value& value = Take(key);
  if (value.is_null()) return choices.front();
  if (value.kind() != Kind::kText || !Contains(choices, value.AsText())) {
    Refuse(key, QuotedList(choices, "or", choices.size()) + " here");
  }
  return value.AsText();
}

bool Options::Flag(std::string_view key, bool fallback) {
  const Value& value = Take(key);
  if (value.is_null()) return fallback;
  if (value.kind() != Kind::kFlag) Refuse(key, "true or false");
  return value.AsFlag();
}

double Options::Number(std::string_view key, double fallback, double above, double below) {
  const Value& value = Take(key);
  if (value.is_null()) return fallback;
  if (value.kind() != Kind::kNumber || !(value.AsNumber() > above && value.AsNumber() < below)) {
    Refuse(key, Cat("a number above ", above, std::isinf(below) ? "" : Cat(" and below ", below)));
  }
  return value.AsNumber();
}

int Options::Integer(std::string_view key, int fallback, int least, int most) {
  const Value& value = Take(key);
  if (value.is_null()) return fallback;
  const double number = value.kind() == Kind::kNumber ? value.AsNumber() : NAN;
  if (!(number >= least && number <= most && number == std::floor(number))) {
    Refuse(key, Cat("a whole number from ", least, " to ", most));
  }
  return static_cast<int>(number);
}

std::optional<std::vector<double>> Options::Numbers(std::string_view key) {
  const Value& value = Take(key);
  if (value.is_null()) return {};
  const std::vector<double>& numbers = value.flat_numbers();
  if (value.kind() != Kind::kNumbers ||
      !std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); })) {
    Refuse(key, "a list of finite numbers");
  }
  return numbers;
}

std::optional<Strings> Options::Labels(std::string_view key) {
  const Value& value = Take(key);
  if (value.is_null()) return {};
  constexpr std::string_view kExpected = "a list of labels or numbers";
  if (!value.is_array()) Refuse(key, kExpected);
  Strings labels;
  for (const double number : value.flat_numbers()) labels.push_back(FormatNumber(number));
  if (value.kind() == Kind::kNumbers) return labels;
  for (const Value& item : value.items()) {
    const auto label = LabelOf(item);
    if (!label) Refuse(key, kExpected);
    labels.push_back(*label);
  }
  return labels;
}

Options& Options::Nested(std::string_view key) {
  const Value& value = Take(key);
  if (!value.is_null() && value.kind() != Kind::kRecord) Refuse(key, "an object");
  const std::string prefix = Cat(prefix_, key, ".");
  for (Options& nested : nested_) {
    if (nested.prefix_ == prefix) return nested;
  }
  return nested_.emplace_back(value, prefix);
}

void Options::RejectUnknown(const Strings& known) const {
  for (const std::string& key : values_.keys()) {
    if (Contains(known, key)) continue;
    Fail(kBadOption, "There is no option \"", prefix_, key, "\".", Suggestion(key, known),
         " The options are ", Join(known, ", "), ".");
  }
}

void Options::RejectUnused(std::string_view user) const {
  for (const std::string& key : values_.keys()) {
    if (!Has(key) || Contains(asked_, key)) continue;
    Fail(kBadOption, "Option \"", prefix_, key, "\" does not apply to ", user, ". Remove it",
         asked_.empty() ? "" : Cat(", or use what does apply: ", Join(asked_, ", ")), ".");
  }
  for (const Options& nested : nested_) nested.RejectUnused(user);
}

}  // namespace ogive
