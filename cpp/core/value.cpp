#include "core/value.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ogive {

Value::Value() = default;
Value::Value(bool flag) : kind_(Kind::kFlag), number_(flag ? 1 : 0) {}
Value::Value(double number) : kind_(Kind::kNumber), number_(number) {}
Value::Value(const char* text) : kind_(Kind::kText), text_(text) {}
Value::Value(std::string text) : kind_(Kind::kText), text_(std::move(text)) {}
Value::Value(std::vector<double> numbers) : kind_(Kind::kNumbers), numbers_(std::move(numbers)) {}
Value::Value(const Strings& texts) : kind_(Kind::kList), items_(texts.begin(), texts.end()) {}
Value::Value(List items) : kind_(Kind::kList), items_(std::move(items)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

Value::Value(const Warnings& warnings) : kind_(Kind::kList) {
  for (const Warning& warning : warnings.list()) {
    items_.push_back(Record({{"code", warning.code}, {"message", warning.message}}));
    if (!warning.rows.empty()) items_.back().Set("rows", warning.rows);
  }
}

Value Value::Record(std::initializer_list<Member> members) {
  Value record;
  record.kind_ = Kind::kRecord;
  for (const Member& member : members) record.Set(member.key, member.value);
  return record;
}

void Value::Expect(Kind kind) const { RequireIntact(kind_ == kind); }

bool Value::AsFlag() const {
  Expect(Kind::kFlag);
  return number_ != 0;
}

double Value::AsNumber() const {
  Expect(Kind::kNumber);
  return number_;
}

size_t Value::AsIndex(size_t end) const {
  const double number = AsNumber();
  RequireIntact(number >= 0 && number < static_cast<double>(end) && number == std::floor(number));
  return static_cast<size_t>(number);
}

const std::string& Value::AsText() const {
  Expect(Kind::kText);
  return text_;
}

std::vector<double> Value::AsNumbers() const {
  if (kind_ == Kind::kNumbers) return numbers_;
  std::vector<double> numbers;
  for (const Value& item : items()) numbers.push_back(item.is_null() ? NAN : item.AsNumber());
  return numbers;
}

Strings Value::AsTexts() const {
  Strings texts;
  for (const Value& item : items()) texts.push_back(item.AsText());
  return texts;
}

const Value::List& Value::items() const {
  RequireIntact(is_array() && numbers_.empty());
  return items_;
}

const Value& Value::operator[](std::string_view key) const {
  static const Value kAbsent;
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  return found == keys_.end() ? kAbsent : items_[found - keys_.begin()];
}

Value& Value::At(std::string_view key) {
  if (is_null()) kind_ = Kind::kRecord;
  Expect(Kind::kRecord);
  const auto found = std::find(keys_.begin(), keys_.end(), key);
  if (found != keys_.end()) return items_[found - keys_.begin()];
  keys_.emplace_back(key);
  return items_.emplace_back();
}

Value& Value::Set(std::string_view key, Value member) {
  At(key) = std::move(member);
  return *this;
}

void Value::MakeJsonSafe() {
  number_ += 0.0;
  if (!std::isfinite(number_)) *this = Value();
  bool finite = true;
  for (double& number : numbers_) {
    number += 0.0;
    finite &= std::isfinite(number);
  }
  if (!finite) *this = List(numbers_.begin(), numbers_.end());
  for (Value& item : items_) item.MakeJsonSafe();
}

void RequireIntact(bool condition) {
  if (condition) return;
  Fail(kBadValue, "This is not a whole Ogive fit: a part is missing or was changed. ",
       "Pass the result of fit(), or its JSON parsed back unchanged.");
}

}  // namespace ogive
