#pragma once

#include <string>
#include <vector>

#include "core/value.h"
#include "table/table.h"

namespace ogive {

// What heads the columns of a result: labels, or else numbers.
struct Headings {
  size_t size() const { return labels.size() + numbers.size(); }

  Strings labels;
  Vector numbers;
};

// The categories of a column, in order. Numeric ones are kept as numbers, because a continuous
// response may have a million and few of them are ever shown.
class Levels {
 public:
  Levels() = default;
  explicit Levels(Strings labels) : labels_(std::move(labels)) {}
  explicit Levels(Vector values) : values_(std::move(values)) {}
  // From an array of labels, or of increasing numbers.
  static Levels Load(const Value& saved);

  size_t size() const { return labels_.size() + values_.size(); }
  // Empty unless the levels are a numeric column's values in their natural order.
  const Vector& values() const { return values_; }
  std::string Label(size_t level) const;
  Strings Labels() const;
  // The levels from `begin` to `end`: labels, or numbers for a long numeric list.
  Headings List(size_t begin, size_t end) const;
  Value Save() const;
  // As they are once saved and loaded.
  Levels AsReported() const;

  // The level that each label names, or -1. Where no level is spelt the same, "1" matches "1.0" and
  // "TRUE" matches "true", and a number matches one that differs only by rounding error.
  Codes Find(const Strings& labels) const;

  // A numeric response with more levels than this is treated as continuous in reports.
  static constexpr size_t kMostListed = 100;

 private:
  Strings labels_;
  Vector values_;
};

// The value of each level. Fails unless they are increasing numbers, which prediction `type` needs.
Vector NumericLevels(const Levels& levels, std::string_view type);

struct Factor {
  Levels levels;
  // -1 is missing.
  Codes codes;
  // Some level holds numbers that differ by rounding error.
  bool has_near_ties = false;
};

// The values that occur: numbers by size, and text alphabetically unless its file gave an order.
Factor ToFactor(const Column& column);
// The same without merging near ties, for new rows, each of which must be judged alone.
Factor ToExactFactor(const Column& column);

// Gives each row the new code of its level.
Codes Recode(Codes codes, const Codes& new_codes);

// The total weight at each level.
Vector CountLevels(const Factor& factor, const Vector& weights);

}  // namespace ogive
